#include "io/text/unpack.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "io/text/archive.hpp"
#include "io/text/compression.hpp"
#include "io/text/foreign.hpp"
#include "io/text/held_bytes.hpp"
#include "io/text/workbook.hpp"
#include "support/error.hpp"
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
