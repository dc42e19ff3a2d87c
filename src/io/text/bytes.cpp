#include "io/text/bytes.hpp"

#include <algorithm>
#include <bit>
#include <filesystem>

#include "support/text.hpp"

namespace betwixt {
namespace {

class HeldBytes final : public ByteSource {
 public:
  HeldBytes(std::string start, std::shared_ptr<ByteSource> rest)
      : start_(std::move(start)), rest_(std::move(rest)) {}

  std::size_t read(std::span<char> room) override {
    if (start_.empty()) return rest_ ? rest_->read(room) : 0;
    const std::size_t count = start_.copy(room.data(), room.size(), given_);
    given_ += count;
    if (given_ == start_.size()) std::string().swap(start_);  // the graph needs the memory
    return count;
  }

 private:
  std::string start_;
  std::size_t given_ = 0;
  std::shared_ptr<ByteSource> rest_;
};

}  // namespace

std::string unpacked_name(const std::string& path) {
  std::filesystem::path name = std::filesystem::path(path).filename();
  while (is_one_of(lower(name.extension().string()),
                   {".gz", ".bz2", ".xz", ".zst", ".zip", ".tar", ".tgz", ".tbz2", ".txz"})) {
    name = name.stem();
  }
  return name.string();
}

bool is_plain_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

std::unique_ptr<ByteSource> held_bytes(std::string start, std::shared_ptr<ByteSource> rest) {
  return std::make_unique<HeldBytes>(std::move(start), std::move(rest));
}

bool hold_up_to(std::size_t size, ByteSource& source, std::string& held) {
  while (held.size() < size) {
    const std::size_t before = held.size();
    const std::size_t wanted = std::min(size, before + byte_block_size);
    make_room(held, wanted);
    held.resize(wanted);
    held.resize(before + source.read(std::span(held).subspan(before)));
    if (held.size() == before) return true;
  }
  return false;
}

void make_room(std::string& held, std::size_t size) {
  if (size > held.capacity()) held.reserve(std::bit_ceil(std::max<std::size_t>(size, 512)));
}

}  // namespace betwixt
