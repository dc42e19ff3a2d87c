"""Workbooks, archives, compressed streams, and the formats that are refused by name."""
import bz2
import gzip
import io
import itertools
import lzma
import random
import resource
import struct
import subprocess
import tarfile
import zipfile
import zlib

import numpy as np
import openpyxl
import pytest
import scipy.io
import xlsxwriter
from program import BETWIXT, compute, run

ROWS = [("source", "target", "weight"), ("Ann", 'Bo, "Jr."', 1.5), ('Bo, "Jr."', "Zoë", 2.0),
        ("Zoë", 100000.0, 1e-7)]
ARCS = {("Ann", 'Bo, "Jr."', 1.5), ('Bo, "Jr."', "Zoë", 2), ("Zoë", "100000", 1e-7)}
PATH = b"source,target\na,b\nb,c\n"
PATH_ARCS = {("a", "b"), ("b", "c")}
SHEET = "xl/worksheets/sheet1.xml"


def graph(path, *flags, **options):
    """The labels, and the arcs with their lengths."""
    stored = compute("import", path, "--directed", *flags, **options)
    labels, offsets = list(stored["nodes/label"]), stored["adjacency/offsets"]
    return set(labels), {
        (tail, labels[stored["adjacency/heads"][a]], *stored.get("adjacency/lengths", [])[a:a + 1])
        for v, tail in enumerate(labels) for a in range(offsets[v], offsets[v + 1])}


def arcs(path, *flags, **options):
    return graph(path, *flags, **options)[1]


def refusal(path, *flags, **options):
    return run("info", path, *flags, status=2, timeout=20, **options).stderr


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members:
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(members):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in members:
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


def zstd(content, *flags):
    return subprocess.run(["zstd", *flags], input=content, capture_output=True, check=True).stdout


def by_openpyxl(sheets):
    book, buffer = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def by_xlsxwriter(sheets, **options):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return buffer.getvalue()


def parts_of(book):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


WRITERS = {
    "openpyxl": by_openpyxl,
    "shared strings": by_xlsxwriter,
    "inline strings": lambda sheets: by_xlsxwriter(sheets, constant_memory=True),
    "zip64": lambda sheets: by_xlsxwriter(sheets, use_zip64=True),
    "zipped again": lambda sheets: zipped(reversed(parts_of(by_xlsxwriter(sheets)).items())),
    "gzipped": lambda sheets: gzip.compress(by_xlsxwriter(sheets)),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_workbook_by_name_and_piped(write, writer):
    path = write(WRITERS[writer]({"Blank": [], "Data": ROWS}), "book")
    assert arcs(path, "--weighted") == ARCS
    with open(path, "rb") as file:
        assert arcs("-", "--weighted", stdin=file) == ARCS


def test_rich_text_formulas_and_a_chart():
    with xlsxwriter.Workbook("book.xlsx") as book:
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Data!$C$2:$C$2"})
        book.add_chartsheet().set_chart(chart)
        sheet = book.add_worksheet("Data")
        sheet.write_row(0, 0, ROWS[0])
        sheet.write_rich_string("A2", "New ", book.add_format({"bold": True}), "York")
        sheet.write_formula("B2", '="Ro"&"me"', None, "Rome")
        sheet.write_formula("C2", "=5/2", None, 2.5)
    assert arcs("book.xlsx", "--weighted") == {("New York", "Rome", 2.5)}


@pytest.mark.parametrize("writer", [by_openpyxl, by_xlsxwriter])
def test_formulas_that_were_never_calculated(write, writer):
    book = write(writer({"Data": [ROWS[0], ("a", "b", "=1+1")]}))
    assert "cell C2 has no stored result" in refusal(book)


def test_sheet_option(write):
    book = write(by_openpyxl({"May": [ROWS[0][:2], ("a", "b")], "June": ROWS}))
    assert "--sheet which sheet holds the edges; the sheets are 1 'May', 2 'June'" in refusal(book)
    assert arcs(book, "--sheet", 1) == {("a", "b")}
    assert arcs(book, "--sheet", "June", "--weighted") == ARCS


def test_companions_add_isolated_nodes(write):
    book = by_openpyxl({"Nodes": [["id"], ["a"], ["b"], ["z"]],
                        "Edges": [ROWS[0][:2], ("a", "b")]})
    bundle = zipped([("nodes.csv", "id\na\nb\nz\n"), ("edges.csv", "source,target\na,b\n")])
    for content in (book, bundle):
        assert graph(write(content)) == ({"a", "b", "z"}, {("a", "b")})


@pytest.mark.parametrize("part", [SHEET, "xl/sharedStrings.xml"])
def test_a_part_that_unpacks_to_too_much(write, part):
    parts = parts_of(by_xlsxwriter({"Data": ROWS}))
    parts[part] += b" " * (65 << 20)
    book = zipped(parts.items())
    assert "unpacks to more than the limit of 64" in refusal(write(book))
    lying = book.replace(struct.pack("<I", len(parts[part])), struct.pack("<I", 2 << 20))
    # A newer libarchive notices first.
    message = refusal(write(lying))
    assert "unpacks to more than the limit of 64" in message or "the declared entry size" in message


@pytest.mark.parametrize("old, new, cause", [
    (b'"A1:C4"', b'"A1:C1000000000"', "more rows than the limit of 1,048,576"),
    (b'r="C4"', b'r="XFD1048576"', "cell XFD1048576 lies far from the rest"),
])
def test_a_sheet_that_claims_too_much(write, old, new, cause):
    parts = parts_of(by_xlsxwriter({"Data": ROWS}))
    parts[SHEET] = parts[SHEET].replace(old, new)
    assert cause in refusal(write(zipped(parts.items())))


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_edges_beside_nodes_in_any_order(write, pack):
    members = [("réseau/edges.csv", PATH), ("réseau/nodes.csv", b"id\na\nb\nc\n"),
               ("réseau/gprops.csv", b"# prop_name, value\nname,path\n")]
    for order in itertools.permutations(members):
        with open(write(pack(order)), "rb") as file:
            assert arcs("-", stdin=file) == PATH_ARCS
    assert "holds both" in refusal(write(pack([*members, ("réseau/more_edges.csv", PATH)])))


def test_long_zstd_window(write):
    assert arcs(write(zstd(PATH, "--long=31"))) == PATH_ARCS
    assert arcs(write(zstd(tarred([("edges.csv", PATH)]), "--long=31"))) == PATH_ARCS


@pytest.mark.skipif(b"libasan" in BETWIXT.read_bytes(), reason="ASan needs the address space")
def test_a_window_that_memory_cannot_hold(write):
    # The block header ends with the dictionary's size, padding and a checksum. 38 is 2 GiB.
    xz = bytearray(lzma.compress(PATH))
    xz[16] = 38
    xz[20:24] = struct.pack("<I", zlib.crc32(xz[12:20]))
    assert arcs(write(bytes(xz))) == PATH_ARCS
    for content in (bytes(xz), zstd(PATH, "--long=31")):
        assert "not enough memory for the" in refusal(
            write(content), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31,) * 2))


@pytest.mark.parametrize("offset, value, cause", [(6, 1, "encrypted"), (8, 9, "by a method")])
def test_zips_that_cannot_be_opened(write, offset, value, cause):
    """The flag for encryption, and the number of Deflate64."""
    content = bytearray(zipped([("edges.csv", PATH)]))
    content[offset] = value
    assert cause in refusal(write(bytes(content)))


PACKERS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zst": zstd}


@pytest.mark.parametrize("kind", PACKERS)
def test_joined_streams_whole_cut_and_damaged(write, kind):
    first, second = PACKERS[kind](PATH), PACKERS[kind](b"c,d\n")
    assert arcs(write(first + second)) == PATH_ARCS | {("c", "d")}
    for size in (2, len(second) // 2, len(second) - 1):
        assert "truncated" in refusal(write(first + second[:size]))
    for at in (0, len(second) - 6):
        changed = bytearray(second)
        changed[at] ^= 4
        assert "damaged" in refusal(write(first + changed))


def test_a_large_zip_is_streamed_to_its_end(write):
    noise = random.Random(1).randbytes(5 << 20)
    whole = zipped([("picture.png", noise), ("edges.csv", PATH)], zipfile.ZIP_STORED)
    assert arcs(write(whole)) == PATH_ARCS
    assert "truncated" in refusal(write(whole[:-30]))


def saved(save):
    buffer = io.BytesIO()
    save(buffer)
    return buffer.getvalue()


FOREIGN = {
    "parquet": (b"PAR1\x15\x04\x15\x20\x15\x24\x4c\x15\x04\x15\x00\x12\x00\x00", "read_parquet"),
    "feather": (b"ARROW1\0\0\xff\xff\xff\xff", "read_feather"),
    "xls": (bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504), "(.xls)"),
    "xlsb": (zipped([("[Content_Types].xml", "<Types/>"), ("xl/workbook.bin", "\0")]), "(.xlsb)"),
    "ods": (zipped([("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
                    ("content.xml", "<a/>"), ("META-INF/manifest.xml", "<a/>")]), "(.ods)"),
    "npy": (saved(lambda file: np.save(file, np.eye(2))), "numpy.savetxt"),
    "npz": (saved(lambda file: np.savez(file, np.eye(2), np.eye(3))), "numpy.savetxt"),
    "mat": (saved(lambda file: scipy.io.savemat(file, {"A": np.eye(2)})), "MATLAB"),
    "RData": (gzip.compress(b"RDX3\nX\n\0\0\0\3"), "write.csv"),
    "7z": (b"7z\xbc\xaf\x27\x1c\0\4", "7z x"),
    "rar": (b"Rar!\x1a\x07\x01\0", "unrar x"),
}


@pytest.mark.parametrize("kind", FOREIGN)
def test_foreign_formats_are_named(write, kind):
    content, hint = FOREIGN[kind]
    assert hint in refusal(write(content))


def test_text_that_starts_like_a_foreign_format(write):
    for label in ("PAR1", "ARROW1", "RDX2"):
        assert arcs(write(f"{label} b\nb c\n")) == {(label, "b"), ("b", "c")}
