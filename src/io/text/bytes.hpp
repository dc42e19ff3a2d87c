// The bytes of a user's file, whether it is plain, compressed, in an archive or standard input.
#pragma once

#include <functional>
#include <memory>
#include <optional>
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

/// The tables that an archive or a workbook may hold beside the edges.
enum class SideTable { nodes, properties };

struct Input {
  std::string name;        ///< for messages
  std::string inner_name;  ///< without folders and without the endings of compression
  std::unique_ptr<ByteSource> bytes;
  /// Set if the bytes are a sheet of a workbook. They are then CSV, with a record for each row.
  std::optional<std::string> sheet{};
  /// Gives such a table, if there is one. To be called once `bytes` has ended; may be unset.
  std::function<std::optional<Input>(SideTable)> side_table{};
};

/// False for a pipe, which can be read only once, for a folder, and for what is not there.
bool is_plain_file(const std::string& path);

/// The last part of a path, without endings such as .gz or .tar.bz2.
std::string unpacked_name(const std::string& path);

}  // namespace betwixt
