#include "io/text/text_stream.hpp"

#include <algorithm>

#include "support/interruption.hpp"

namespace betwixt {
namespace {

constexpr std::size_t read_size = std::size_t{1} << 18U;

}  // namespace

TextStream::TextStream(Input input) : input_(std::move(input)) {}

bool TextStream::fill() {
  if (ended_) return false;
  allow_interruption(read_size);
  text_.erase(0, std::exchange(start_, 0));
  std::size_t size = raw_.size();
  raw_.resize(size + read_size);
  while (!ended_ && size < raw_.size()) {
    const std::size_t count = input_.bytes->read(std::span(raw_).subspan(size));
    size += count;
    ended_ = count == 0;
  }
  raw_.resize(size);
  if (!decoder_) {
    if (raw_.starts_with("\x89HDF")) {
      refuse(
          "{}: an HDF5 file cannot be read here; it must be a plain file, given by name where a "
          "graph or a result belongs",
          name());
    }
    decoder_.emplace(raw_);
  }
  const std::string_view problem = decoder_->decode(raw_, ended_, text_);
  if (problem.empty()) return true;
  line_number += 1 + static_cast<std::uint64_t>(std::count(text_.begin(), text_.end(), '\n'));
  reject("{}", problem);
}

std::string_view TextStream::preview() {
  // The rows of a matrix may be long, and it takes a few to know one.
  const auto wants_lines = [&] {
    std::string_view rest = unread();
    for (int lines = 0; lines < 8; ++lines) take_line(rest);
    return rest.empty() && unread().size() < 4 * mebibyte;
  };
  while ((unread().size() < read_size || wants_lines()) && fill()) {
  }
  const std::size_t last = unread().rfind('\n');
  return ended_ || last == std::string_view::npos ? unread() : unread().substr(0, last + 1);
}

std::optional<std::string_view> TextStream::line() {
  std::size_t end = unread().find('\n');
  while (end == std::string_view::npos) {
    const std::size_t searched = unread().size();
    if (searched > longest_line) {
      ++line_number;
      reject("the line is longer than {}", show_size(longest_line));
    }
    if (!fill()) {
      if (searched == 0) return std::nullopt;
      unterminated_ = true;
      break;
    }
    end = unread().find('\n', searched);
  }
  const std::string_view found = unread().substr(0, end);
  start_ += found.size() + (unterminated_ ? 0 : 1);
  ++line_number;
  return found;
}

std::string_view TextStream::block() {
  while (unread().empty() && fill()) {
  }
  const std::string_view found = unread();
  start_ = text_.size();
  return found;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

}  // namespace betwixt
