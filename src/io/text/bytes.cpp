#include "io/text/bytes.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <exception>
#include <filesystem>
#include <optional>
#include <vector>

#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t block_size = std::size_t{1} << 16U;

class FileBytes final : public ByteSource {
 public:
  FileBytes(const std::string& path, std::string name)
      : name_(std::move(name)),
        file_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (file_ < 0) refuse("cannot read {}: {}", name_, system_message());
  }
  ~FileBytes() override { close(file_); }

  std::size_t read(std::span<char> room) override {
    while (true) {
      const ssize_t count = ::read(file_, room.data(), room.size());
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR) refuse("cannot read {}: {}", name_, system_message());
    }
  }

 private:
  std::string name_;
  int file_;
};

/// Bytes that were looked at already, followed by the rest.
class Prefixed final : public ByteSource {
 public:
  Prefixed(std::string start, std::unique_ptr<ByteSource> rest)
      : start_(std::move(start)), rest_(std::move(rest)) {}

  std::size_t read(std::span<char> room) override {
    if (given_ == start_.size()) return rest_ ? rest_->read(room) : 0;
    const std::size_t count = start_.copy(room.data(), room.size(), given_);
    given_ += count;
    return count;
  }

 private:
  std::string start_;
  std::size_t given_ = 0;
  std::unique_ptr<ByteSource> rest_;
};

/// With zlib, because libarchive does not check gzip's checksum.
class GzipBytes final : public ByteSource {
 public:
  explicit GzipBytes(Input& input) : name_(input.name), packed_(std::move(input.bytes)) {
    if (inflateInit2(&stream_, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  ~GzipBytes() override { inflateEnd(&stream_); }

  std::size_t read(std::span<char> room) override {
    stream_.next_out = reinterpret_cast<Bytef*>(room.data());
    stream_.avail_out = static_cast<uInt>(room.size());
    while (stream_.avail_out == room.size()) {
      if (stream_.avail_in == 0) {
        stream_.next_in = reinterpret_cast<Bytef*>(block_.data());
        stream_.avail_in = static_cast<uInt>(packed_->read(block_));
        if (stream_.avail_in == 0 && member_ended_) break;
        if (stream_.avail_in == 0) refuse("{}: the compressed data is truncated", name_);
      }
      if (member_ended_ && *stream_.next_in == 0) {  // padding
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      if (member_ended_) inflateReset(&stream_);
      const int outcome = inflate(&stream_, Z_NO_FLUSH);
      member_ended_ = outcome == Z_STREAM_END;
      if (outcome != Z_OK && !member_ended_) {
        refuse("{}: the compressed data is damaged ({})", name_,
               stream_.msg != nullptr ? stream_.msg : "gzip");
      }
    }
    return room.size() - stream_.avail_out;
  }

 private:
  std::string name_;
  std::unique_ptr<ByteSource> packed_;
  std::vector<char> block_ = std::vector<char>(block_size);
  z_stream stream_{};
  bool member_ended_ = false;
};

/// What collections of networks put beside the graph.
bool is_side_file(const std::string& path) {
  const std::string name = lower(std::filesystem::path(path).filename().string());
  for (const auto start : {"."sv, "readme"sv, "license"sv, "licence"sv, "copying"sv, "citation"sv,
                           "meta."sv, "ent."sv, "rel."sv, "thumbs.db"sv}) {
    if (name.starts_with(start)) return true;
  }
  for (const auto end : {".md"sv, ".html"sv, ".htm"sv, ".pdf"sv, ".bib"sv, ".png"sv, ".jpg"sv,
                         ".clu"sv, ".vec"sv, "_nodename.txt"sv, "_coord.mtx"sv}) {
    if (name.ends_with(end)) return true;
  }
  return path.starts_with("__MACOSX/");
}

/// A bz2, xz or zst stream, or the one graph in a zip or tar archive.
class ArchiveBytes final : public ByteSource {
 public:
  ArchiveBytes(Input& input, bool has_entries)
      : name_(input.name), packed_(std::move(input.bytes)) {
    if (has_entries) {
      archive_read_support_format_zip_streamable(archive_.get());
      archive_read_support_format_tar(archive_.get());
    } else {
      archive_read_support_filter_bzip2(archive_.get());
      archive_read_support_filter_xz(archive_.get());
      archive_read_support_filter_zstd(archive_.get());
      archive_read_support_format_raw(archive_.get());
      archive_read_support_format_empty(archive_.get());
    }
    check(archive_read_open(archive_.get(), this, nullptr, supply, nullptr));
    const auto entry = next_graph();
    if (!entry && has_entries) refuse("{}: the archive holds no graph", name_);
    ended_ = !entry;
    entry_ = entry.value_or("");
    if (has_entries) input.inner_name = unpacked_name(entry_);
  }

  std::size_t read(std::span<char> room) override {
    if (ended_) return 0;
    const la_ssize_t count = archive_read_data(archive_.get(), room.data(), room.size());
    check(count);
    ended_ = count == 0;
    if (!ended_) return static_cast<std::size_t>(count);
    if (const auto other = next_graph()) {
      refuse("{}: the archive holds both {} and {}; unpack it and name the graph", name_,
             excerpt(entry_), excerpt(*other));
    }
    // A checksum of the layer below may still be to come.
    while (packed_->read(block_) > 0) {
    }
    return 0;
  }

 private:
  static la_ssize_t supply(archive* /*reader*/, void* owner, const void** block) {
    auto* const self = static_cast<ArchiveBytes*>(owner);
    *block = self->block_.data();
    try {
      return static_cast<la_ssize_t>(self->packed_->read(self->block_));
    } catch (const std::exception&) {
      self->error_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  void check(la_ssize_t outcome) const {
    if (error_) std::rethrow_exception(error_);
    if (outcome >= 0) return;
    const char* const cause = archive_error_string(archive_.get());
    refuse("{}: the compressed data is truncated or damaged ({})", name_,
           cause != nullptr ? printable(trim(cause)) : "it ends early");
  }

  std::optional<std::string> next_graph() {
    for (archive_entry* entry = nullptr;;) {
      const int outcome = archive_read_next_header(archive_.get(), &entry);
      if (outcome == ARCHIVE_EOF) return std::nullopt;
      if (outcome != ARCHIVE_WARN) check(outcome);  // a warning is about the name's encoding
      const char* const spelled = archive_entry_pathname(entry);
      const std::string path = spelled != nullptr ? spelled : "graph";
      if (archive_entry_filetype(entry) == AE_IFREG && !is_side_file(path)) return path;
    }
  }

  std::string name_;
  std::unique_ptr<ByteSource> packed_;
  std::vector<char> block_ = std::vector<char>(block_size);
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
  std::exception_ptr error_;
  std::string entry_;
  bool ended_ = false;
};

/// Takes off one layer of packing after another, going by the content alone.
Input unpack(Input input) {
  constexpr int most_layers = 4;
  for (int layer = 0; layer <= most_layers; ++layer) {
    std::string start(512, '\0');
    std::size_t size = 0;
    for (std::size_t count = 1; count > 0 && size < start.size(); size += count) {
      count = input.bytes->read(std::span(start).subspan(size));
    }
    start.resize(size);
    input.bytes = std::make_unique<Prefixed>(start, std::move(input.bytes));
    const bool bzip2 = start.starts_with("BZh") && size > 9 &&
                       is_one_of(std::string_view(start).substr(4, 6), {"1AY&SY", "\x17rE8P\x90"});
    if (start.starts_with("\x1F\x8B")) {
      input.bytes = std::make_unique<GzipBytes>(input);
    } else if (bzip2 || start.starts_with("\xFD\x37zXZ") || start.starts_with("\x28\xB5\x2F\xFD") ||
               start.starts_with("\x50\x2A\x4D\x18")) {
      input.bytes = std::make_unique<ArchiveBytes>(input, false);
    } else if (start.starts_with("PK\x03\x04") ||
               (size == 512 && start[99] == '\0' && start.compare(257, 5, "ustar") == 0)) {
      input.bytes = std::make_unique<ArchiveBytes>(input, true);
    } else {
      return input;
    }
  }
  refuse("{}: it is packed more than {} times over", input.name, most_layers);
}

}  // namespace

std::string unpacked_name(const std::string& path) {
  std::filesystem::path name = std::filesystem::path(path).filename();
  while (is_one_of(lower(name.extension().string()),
                   {".gz", ".bz2", ".xz", ".zst", ".zip", ".tar", ".tgz", ".tbz2", ".txz"})) {
    name = name.stem();
  }
  return name.string();
}

Input open_input(const std::string& path, const std::string& /*sheet*/) {
  const std::string name = path == "-" ? "standard input" : printable(path);
  return unpack({name, unpacked_name(path), std::make_unique<FileBytes>(path, name)});
}

Input input_from_memory(const std::string& name, std::string content) {
  return unpack(
      {name, unpacked_name(name), std::make_unique<Prefixed>(std::move(content), nullptr)});
}

}  // namespace betwixt
