// The zip file of an Office document: its parts by name, and the links between them.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "io/text/bytes.hpp"

namespace betwixt {

/// Whether the first file in a zip is a part that such documents have.
bool starts_with_part(std::string_view zip);
/// Whether the start of a zip names any such part. It may belong to a document inside the zip.
bool may_be_package(std::string_view start);

/// Parts are named in lower case, from the root and without a leading slash.
class Package {
 public:
  struct Link {
    std::string type;  ///< the last word of it in lower case, such as "worksheet"
    std::string part;
  };

  Package(std::string name, std::string zip);

  [[nodiscard]] bool has(const std::string& part) const { return parts_.contains(part); }
  /// Refuses a part that is missing, damaged or too large, before any of it is parsed. `name` is
  /// for messages, in place of the part's own. The package must outlive the result.
  Input open(const std::string& part, std::string name = "");
  /// The links from a part by their ids; "" is the package itself.
  std::map<std::string, Link> links_from(const std::string& part);
  /// Visits those of `parts` that have less than `size` bytes, with their content.
  void each_small(const std::set<std::string>& parts, std::size_t size,
                  const std::function<void(const std::string&, std::string)>& visit);

  /// Gives the zip back.
  std::string release() && { return std::move(zip_); }

 private:
  void check_size(std::uint64_t size, const std::string& name) const;

  std::string name_;
  std::string zip_;
  std::map<std::string, std::uint64_t> parts_;  ///< with their declared sizes
  std::uint64_t unpacked_ = 0;                  ///< so far, of all parts
};

}  // namespace betwixt
