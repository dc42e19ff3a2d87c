// The bytes of a user's file, whether it is plain, compressed, in an archive or standard input, and
// those of them that wait in memory, within limits.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "support/quantities.hpp"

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

/// How much is asked of a source at a time.
constexpr std::size_t byte_block_size = std::size_t{1} << 16U;
/// How much is looked at to tell what kind of file it is.
constexpr std::size_t start_size = 512;
/// The most that is held of a workbook, of a sheet's text, or of an archive's other tables.
constexpr std::size_t max_held_bytes = 256 * mebibyte;

/// Gives `start`, and then `rest` if there is one.
std::unique_ptr<ByteSource> held_bytes(std::string start,
                                       std::shared_ptr<ByteSource> rest = nullptr);

/// Reads on until `held` has `size` bytes. Returns whether the source ended before that.
bool hold_up_to(std::size_t size, ByteSource& source, std::string& held);

/// Reserves a power of two. A string's own doubling could take twice a limit that it stays within.
void make_room(std::string& held, std::size_t size);

}  // namespace betwixt
