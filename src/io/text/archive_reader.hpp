// libarchive, with refusals that name the real cause.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/bytes.hpp"

struct archive;

namespace betwixt {

/// Its bytes are those of the member that `next` gave last.
class ArchiveReader final : public ByteSource {
 public:
  enum class Kind {
    members,  ///< zip or tar
    stream,   ///< bz2 or xz, which is read without `next`
  };
  struct Member {
    std::string path;
    std::uint64_t declared_size = 0;  ///< 0 if unknown, and it may be a lie
  };

  /// Reads from front to back.
  ArchiveReader(std::string name, std::unique_ptr<ByteSource> packed, Kind kind);
  /// Goes by the directory of a zip in memory, which must outlive the reader.
  ArchiveReader(std::string name, std::string_view zip);

  /// The next regular file. After the last, the packed bytes are read to their end.
  std::optional<Member> next();
  std::size_t read(std::span<char> room) override;

 private:
  explicit ArchiveReader(std::string name);
  std::size_t read_packed();
  void check(std::int64_t outcome) const;
  void check_end() const;

  std::string name_;
  std::unique_ptr<ByteSource> packed_;
  std::vector<char> block_;
  std::string tail_;  ///< the last of the packed bytes
  std::uint64_t packed_size_ = 0;
  std::uint64_t entries_ = 0;
  std::exception_ptr error_;  ///< of `packed_`; exceptions must not pass through the library
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  bool is_stream_ = false;
  bool ended_ = false;  ///< of a stream
  bool encrypted_ = false;
  bool content_due_ = false;  ///< the member declares some, and none has come yet
};

}  // namespace betwixt
