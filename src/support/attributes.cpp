#include "support/attributes.hpp"

#include "support/error.hpp"

namespace betwixt {
namespace {

template <class Kind>
const Kind& expect(const Value* value, std::string_view name) {
  const Kind* const found = std::get_if<Kind>(value);
  if (found == nullptr) refuse("the attribute '{}' is missing or has the wrong type", name);
  return *found;
}

}  // namespace

std::string show(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "1" : "0";
  return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

void Attributes::set(std::string_view name, Value value) {
  for (Entry& entry : entries_) {
    if (entry.first == name) {
      entry.second = std::move(value);
      return;
    }
  }
  entries_.emplace_back(name, std::move(value));
}

void Attributes::set_figure(std::string_view name, std::optional<double> value) {
  set(name, value ? Value(*value) : Value(std::string(undefined)));
}

const Value* Attributes::find(std::string_view name) const {
  for (const Entry& entry : entries_) {
    if (entry.first == name) return &entry.second;
  }
  return nullptr;
}

std::uint64_t Attributes::count(std::string_view name) const {
  if (const auto* flag = std::get_if<bool>(find(name))) return *flag ? 1 : 0;
  return static_cast<std::uint64_t>(expect<std::int64_t>(find(name), name));
}

double Attributes::real(std::string_view name) const {
  if (const auto* whole = std::get_if<std::int64_t>(find(name))) return static_cast<double>(*whole);
  return expect<double>(find(name), name);
}

std::string Attributes::text(std::string_view name) const {
  return expect<std::string>(find(name), name);
}

std::string show(const Attributes::Entry& entry) {
  if (const auto* flag = std::get_if<bool>(&entry.second)) return *flag ? "yes" : "no";
  const auto* const real = std::get_if<double>(&entry.second);
  return real != nullptr ? fmt::format("{:.6g}", *real) : show(entry.second);
}

std::vector<std::string> differences(const Attributes& there, const Attributes& here) {
  std::vector<std::string> found;
  for (const auto& [name, value] : here) {
    const Value* const other = there.find(name);
    if (other == nullptr || show(*other) != show(value)) {
      found.push_back(fmt::format("{} is {} there and {} here", name,
                                  other == nullptr ? "unset" : show(*other), show(value)));
    }
  }
  for (const auto& [name, value] : there) {
    if (!here.has(name)) {
      found.push_back(fmt::format("{} is {} there and unset here", name, show(value)));
    }
  }
  return found;
}

}  // namespace betwixt
