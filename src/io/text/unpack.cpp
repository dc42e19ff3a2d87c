#include "io/text/unpack.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <cerrno>
#include <vector>

#include "io/text/archive.hpp"
#include "io/text/archive_reader.hpp"
#include "io/text/foreign.hpp"
#include "io/text/workbook.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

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

// Streams in gzip, bzip2, xz and zstd.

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
  std::vector<char> block_ = std::vector<char>(byte_block_size);
  z_stream stream_{};
  bool member_ended_ = false;
};

/// With libzstd, because libarchive takes no window above 128 MiB.
class ZstdBytes final : public ByteSource {
 public:
  explicit ZstdBytes(Input& input) : name_(input.name), packed_(std::move(input.bytes)) {
    if (!context_) throw std::bad_alloc();
    check(ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax,
                                 ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound));
  }

  std::size_t read(std::span<char> room) override {
    ZSTD_outBuffer out{room.data(), room.size(), 0};
    while (out.pos == 0) {
      if (in_.pos == in_.size && !ended_) {
        in_ = {block_.data(), packed_->read(block_), 0};
        ended_ = in_.size == 0;
      }
      if (ended_ && frame_ended_) break;
      // Without more input, the library may still have output.
      frame_ended_ = check(ZSTD_decompressStream(context_.get(), &out, &in_)) == 0;
      if (ended_ && !frame_ended_ && out.pos == 0)
        refuse("{}: the compressed data is truncated", name_);
    }
    return out.pos;
  }

 private:
  std::size_t check(std::size_t outcome) const {
    switch (ZSTD_getErrorCode(outcome)) {
      case ZSTD_error_no_error:
        return outcome;
      case ZSTD_error_memory_allocation:
        refuse(
            "{}: there is not enough memory for the long window that it was compressed with (up "
            "to 2 GiB); allow more memory, or unpack it first with zstd -d --long=31",
            name_);
      case ZSTD_error_frameParameter_windowTooLarge:
        refuse("{}: its zstd window is larger than the limit of 2 GiB", name_);
      case ZSTD_error_dictionary_wrong:
        refuse("{}: it was compressed with a separate dictionary; unpack it first with zstd -d -D",
               name_);
      default:
        refuse("{}: the compressed data is damaged ({})", name_, ZSTD_getErrorName(outcome));
    }
  }

  std::string name_;
  std::unique_ptr<ByteSource> packed_;
  std::vector<char> block_ = std::vector<char>(byte_block_size);
  std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context_{ZSTD_createDCtx(),
                                                                   ZSTD_freeDCtx};
  ZSTD_inBuffer in_{};
  bool ended_ = false;
  bool frame_ended_ = false;
};

bool is_bzip2(std::string_view start) {
  return start.starts_with("BZh") && start.size() > 9 &&
         is_one_of(start.substr(4, 6), {"1AY&SY", "\x17rE8P\x90"});
}

bool is_zstd(std::string_view start) {
  const bool skippable_frame =
      start.size() > 3 && start[0] >= 0x50 && start[0] <= 0x5F && start.substr(1, 3) == "*M\x18";
  return skippable_frame || start.starts_with("\x28\xB5\x2F\xFD");
}

/// If `start`, the first bytes of the input, shows it to be compressed, makes it give what it
/// unpacks to and returns true.
bool decompress(Input& input, std::string_view start) {
  if (start.starts_with("\x1F\x8B")) {
    input.bytes = std::make_unique<GzipBytes>(input);
  } else if (is_zstd(start)) {
    input.bytes = std::make_unique<ZstdBytes>(input);
  } else if (is_bzip2(start) || start.starts_with("\xFD\x37zXZ")) {
    input.bytes = std::make_unique<ArchiveReader>(input.name, std::move(input.bytes),
                                                  ArchiveReader::Kind::stream);
  } else {
    return false;
  }
  return true;
}

}  // namespace

Input unpack(Input input, const std::string& sheet) {
  constexpr int most_layers = 4;
  for (int layer = 0; layer <= most_layers; ++layer) {
    std::string start;
    hold_up_to(start_size, *input.bytes, start);
    input.bytes = held_bytes(start, std::move(input.bytes));
    if (decompress(input, start)) continue;
    if (is_zip(start) && enter_workbook(input, sheet)) return input;
    if (is_zip(start) || is_tar(start)) {
      enter_archive(input);
      input.side_table = [packed = std::move(input.side_table)](SideTable which) {
        std::optional<Input> table = packed(which);
        return table ? std::optional(unpack(std::move(*table))) : std::nullopt;
      };
      continue;
    }
    refuse_foreign_format(input.name, start);
    return input;
  }
  refuse("{}: it is packed more than {} times over", input.name, most_layers);
}

Input open_input(const std::string& path, const std::string& sheet) {
  const std::string name = path == "-" ? "standard input" : printable(path);
  return unpack({name, unpacked_name(path), std::make_unique<FileBytes>(path, name)}, sheet);
}

Input input_from_memory(const std::string& name, std::string content, const std::string& sheet) {
  return unpack({name, unpacked_name(name), held_bytes(std::move(content))}, sheet);
}

}  // namespace betwixt
