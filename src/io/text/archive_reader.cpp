#include "io/text/archive_reader.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <cerrno>
#include <utility>

#include "support/error.hpp"
#include "support/text.hpp"
#include "support/unicode.hpp"

namespace betwixt {
namespace {

/// Of the record that closes a zip, without its comment.
constexpr std::size_t zip_end_size = 22;

[[noreturn]] void refuse_cut_zip(const std::string& name) {
  refuse("{}: the file is truncated or damaged (the zip directory at its end is missing)", name);
}

}  // namespace

ArchiveReader::ArchiveReader(std::string name)
    : name_(std::move(name)), archive_(archive_read_new(), archive_read_free) {
  if (!archive_) throw std::bad_alloc();
}

ArchiveReader::ArchiveReader(std::string name, std::unique_ptr<ByteSource> packed, Kind kind)
    : ArchiveReader(std::move(name)) {
  packed_ = std::move(packed);
  block_.resize(byte_block_size);
  if (kind == Kind::members) {
    archive_read_support_format_zip_streamable(archive_.get());
    archive_read_support_format_tar(archive_.get());
  } else {
    archive_read_support_filter_bzip2(archive_.get());
    archive_read_support_filter_xz(archive_.get());
    archive_read_support_format_raw(archive_.get());
    archive_read_support_format_empty(archive_.get());
  }
  const auto supply = [](archive* /*reader*/, void* owner, const void** block) -> la_ssize_t {
    auto* const self = static_cast<ArchiveReader*>(owner);
    *block = self->block_.data();
    try {
      return static_cast<la_ssize_t>(self->read_packed());
    } catch (const std::exception&) {
      self->error_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  };
  check(archive_read_open(archive_.get(), this, nullptr, supply, nullptr));
  is_stream_ = kind == Kind::stream;
  ended_ = is_stream_ && !next();
}

ArchiveReader::ArchiveReader(std::string name, std::string_view zip)
    : ArchiveReader(std::move(name)) {
  archive_read_support_format_zip_seekable(archive_.get());
  if (archive_read_open_memory(archive_.get(), zip.data(), zip.size()) != ARCHIVE_OK)
    refuse_cut_zip(name_);
}

std::optional<ArchiveReader::Member> ArchiveReader::next() {
  // libarchive drops a name that the thread's locale cannot spell, and names tell the tables apart.
  const Utf8Locale names;
  for (archive_entry* entry = nullptr;;) {
    const int outcome = archive_read_next_header(archive_.get(), &entry);
    if (outcome == ARCHIVE_EOF) break;
    if (outcome != ARCHIVE_WARN) check(outcome);  // a warning is about the name's encoding
    ++entries_;
    encrypted_ = archive_entry_is_encrypted(entry) != 0;
    if (archive_entry_filetype(entry) != AE_IFREG) continue;
    content_due_ = archive_entry_size(entry) > 0;
    const char* const path = archive_entry_pathname(entry);
    return Member{path != nullptr ? path : "graph",
                  static_cast<std::uint64_t>(archive_entry_size(entry))};
  }
  if (packed_) {
    // A checksum of the layer below may still be to come.
    while (read_packed() > 0) {
    }
    check_end();
  }
  return std::nullopt;
}

std::size_t ArchiveReader::read_packed() {
  constexpr std::size_t longest_zip_end = zip_end_size + 65'535;
  const std::size_t count = packed_->read(block_);
  packed_size_ += count;
  if (tail_.size() > 4 * longest_zip_end) tail_.erase(0, tail_.size() - longest_zip_end);
  tail_.append(block_.data(), count);
  return count;
}

/// The library passes in silence over a zip member or a bzip2 stream whose header is damaged.
void ArchiveReader::check_end() const {
  const int format = archive_format(archive_.get()) & ARCHIVE_FORMAT_BASE_MASK;
  if (format == ARCHIVE_FORMAT_ZIP) {
    const std::size_t end = tail_.rfind("PK\x05\x06");
    if (end == std::string::npos || end + zip_end_size > tail_.size()) refuse_cut_zip(name_);
    const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(tail_[end + at]); };
    const unsigned listed = byte(10) + 256U * byte(11);
    if (listed != 0xFFFF && listed > entries_)  // Zip64 keeps its count elsewhere
      refuse("{}: the archive is damaged (a file that it lists is missing)", name_);
  } else if (format != ARCHIVE_FORMAT_TAR) {
    const std::uint64_t unused =
        packed_size_ - static_cast<std::uint64_t>(archive_filter_bytes(archive_.get(), -1));
    const std::size_t last = tail_.find_last_not_of('\0');
    if (last != std::string::npos && tail_.size() - last <= unused)
      refuse("{}: the compressed data is truncated or damaged (stray bytes follow it)", name_);
  }
}

std::size_t ArchiveReader::read(std::span<char> room) {
  if (ended_) return 0;
  const la_ssize_t count = archive_read_data(archive_.get(), room.data(), room.size());
  check(count);
  // The library checks nothing of a zip member whose packed size is 0.
  if (std::exchange(content_due_, false) && count == 0)
    refuse("{}: the archive is damaged (the content of a file is missing)", name_);
  if (is_stream_ && count == 0) ended_ = !next();
  return static_cast<std::size_t>(count);
}

void ArchiveReader::check(std::int64_t outcome) const {
  if (error_) std::rethrow_exception(error_);
  if (outcome >= 0) return;
  if (encrypted_) refuse("{}: the archive is encrypted; unpack it with its password first", name_);
  const char* const said = archive_error_string(archive_.get());
  const std::string cause = said != nullptr ? printable(trim(said)) : "it ends early";
  if (archive_errno(archive_.get()) == ENOMEM) {
    refuse(
        "{}: there is not enough memory for the dictionary that it was compressed with; allow "
        "more memory, or unpack it first",
        name_);
  }
  if (cause.starts_with("Unsupported ZIP compression method")) {
    refuse("{}: it is compressed by a method that cannot be read here ({}); unpack it first", name_,
           cause);
  }
  refuse("{}: the compressed data is truncated or damaged ({})", name_, cause);
}

}  // namespace betwixt
