// The bytes of a user's file, whether it is plain, compressed, in an archive or standard input.
#pragma once

#include <memory>
#include <span>
#include <string>

namespace betwixt {

class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  /// Fills some of `room` and returns how much; 0 only at the end. Refuses damaged data.
  virtual std::size_t read(std::span<char> room) = 0;
};

struct Input {
  std::string name;        ///< for messages
  std::string inner_name;  ///< without folders and without the endings of compression
  std::unique_ptr<ByteSource> bytes;
};

/// "-" is standard input.
Input open_input(const std::string& path);

/// `content`, unpacked like a file of that name.
Input input_from_memory(const std::string& name, std::string content);

/// The last part of a path, without endings such as .gz or .tar.bz2.
std::string unpacked_name(const std::string& path);

}  // namespace betwixt
