// Bytes that wait in memory, within limits.
#pragma once

#include <memory>
#include <string>

#include "io/text/bytes.hpp"
#include "support/quantities.hpp"

namespace betwixt {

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
