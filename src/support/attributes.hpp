// Named values in a fixed order: parameters, facts about a run, HDF5 attributes.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace betwixt {

using Value = std::variant<std::int64_t, double, std::string, bool>;

/// The value of a figure that cannot be worked out, in place of NaN.
constexpr std::string_view undefined = "undefined";

/// In full, and a flag as 0 or 1.
std::string show(const Value& value);

class Attributes {
 public:
  using Entry = std::pair<std::string, Value>;

  void set(std::string_view name, Value value);

  /// Without a value, the figure is `undefined`.
  void set_figure(std::string_view name, std::optional<double> value);
  /// Counts of every type are stored as 64-bit integers.
  template <std::integral Integer>
  void set(std::string_view name, Integer value) {
    using Stored = std::conditional_t<std::is_same_v<Integer, bool>, bool, std::int64_t>;
    set(name, Value(static_cast<Stored>(value)));
  }

  [[nodiscard]] const Value* find(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }
  /// These refuse a value that is missing or of another kind.
  [[nodiscard]] std::uint64_t count(std::string_view name) const;
  [[nodiscard]] double real(std::string_view name) const;
  [[nodiscard]] std::string text(std::string_view name) const;
  /// False when missing.
  [[nodiscard]] bool flag(std::string_view name) const { return has(name) && count(name) != 0; }

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] auto begin() const { return entries_.begin(); }
  [[nodiscard]] auto end() const { return entries_.end(); }

 private:
  std::vector<Entry> entries_;
};

/// For people: a flag as yes or no, and a real number to six digits.
std::string show(const Attributes::Entry& entry);

/// One phrase for each name whose value differs, such as "seed is 1 there and 2 here".
std::vector<std::string> differences(const Attributes& there, const Attributes& here);

}  // namespace betwixt
