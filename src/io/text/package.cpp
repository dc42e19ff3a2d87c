#include "io/text/package.hpp"

#include <algorithm>
#include <filesystem>
#include <vector>

#include "io/text/archive_reader.hpp"
#include "io/text/xml.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::size_t max_parts = 65'535;
constexpr std::uint64_t max_unpacked = 1024 * mebibyte;
/// Real sheets shrink to between a fifth and a fortieth. Small ones may shrink as they like.
constexpr std::uint64_t max_ratio = 100;
constexpr std::uint64_t any_ratio_up_to = 64 * mebibyte;

std::string part_name(std::string_view path) {
  std::string name = lower(path);
  std::ranges::replace(name, '\\', '/');
  return std::filesystem::path(name).lexically_normal().relative_path().string();
}

}  // namespace

bool starts_with_part(std::string_view zip) {
  constexpr std::size_t length_offset = 26;
  constexpr std::size_t name_offset = 30;
  if (zip.size() < name_offset) return false;
  const auto length = static_cast<unsigned char>(zip[length_offset]);
  const std::string name = part_name(zip.substr(name_offset, length));
  if (!name.ends_with(".xml") && !name.ends_with(".rels")) return false;
  return is_one_of(name.substr(0, name.find('/')),
                   {"[content_types].xml", "_rels", "docprops", "xl", "meta-inf"});
}

bool may_be_package(std::string_view start) {
  for (std::size_t at = 0; at != std::string_view::npos; at = start.find("PK\x03\x04", at + 1)) {
    if (starts_with_part(start.substr(at))) return true;
  }
  return false;
}

Package::Package(std::string name, std::string zip) : name_(std::move(name)), zip_(std::move(zip)) {
  ArchiveReader reader(name_, zip_);
  for (std::size_t count = 0; const auto member = reader.next(); ++count) {
    if (count == max_parts)
      refuse("{}: it has more parts than the limit of {}", name_, with_commas(max_parts));
    parts_.emplace(part_name(member->path), member->declared_size);
  }
}

void Package::check_size(std::uint64_t size, const std::string& name) const {
  const std::uint64_t limit =
      std::clamp<std::uint64_t>(max_ratio * zip_.size(), any_ratio_up_to, max_unpacked);
  if (size <= limit - std::min(limit, unpacked_)) return;
  refuse(
      "{}: it unpacks to more than the limit of {} ({} times the workbook's size, but from {} to "
      "{}); save the sheet as CSV",
      name, show_size(limit), max_ratio, show_size(any_ratio_up_to), show_size(max_unpacked));
}

Input Package::open(const std::string& part, std::string name) {
  if (name.empty()) name = name_ + ", " + printable(part);
  if (!has(part)) refuse("{}: the workbook is damaged: {} is missing", name_, excerpt(part));
  check_size(parts_.at(part), name);
  const auto find = [&] {
    auto reader = std::make_unique<ArchiveReader>(name, zip_);
    while (const auto member = reader->next()) {
      if (part_name(member->path) == part) break;
    }
    return reader;
  };
  // The directory may lie, and unpacking is many times faster than parsing.
  const auto trial = find();
  std::vector<char> block(byte_block_size);
  std::uint64_t size = 0;
  while (const std::size_t count = trial->read(block)) check_size(size += count, name);
  unpacked_ += size;
  return {name, part, find()};
}

std::map<std::string, Package::Link> Package::links_from(const std::string& part) {
  const std::filesystem::path path = part;
  const std::filesystem::path folder = path.parent_path();
  Input xml = open((folder / "_rels" / path.filename()).string() + ".rels");
  const std::string name = xml.name;
  std::map<std::string, Link> links;
  const auto start = [&](std::string_view element, const XmlAttributes& attributes) {
    if (element != "relationship" || attributes["TargetMode"] == "External") return;
    if (links.size() == max_parts)
      refuse("{}: there are more links than the limit of {}", name, with_commas(max_parts));
    // Strict OOXML has other addresses, which end in the same words.
    const std::string_view type = attributes["Type"];
    links[std::string(attributes["Id"])] = {lower(type.substr(type.rfind('/') + 1)),
                                            part_name((folder / attributes["Target"]).string())};
  };
  parse_xml_part(std::move(xml), "relationships", {start});
  return links;
}

void Package::each_small(const std::set<std::string>& parts, std::size_t size,
                         const std::function<void(const std::string&, std::string)>& visit) {
  ArchiveReader reader(name_, zip_);
  while (const auto member = reader.next()) {
    const std::string part = part_name(member->path);
    if (!parts.contains(part) || member->declared_size >= size) continue;
    std::string content;
    const bool whole = hold_up_to(size, reader, content);
    check_size(content.size(), name_);
    unpacked_ += content.size();
    if (whole) visit(part, std::move(content));
  }
}

}  // namespace betwixt
