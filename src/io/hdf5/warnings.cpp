#include "io/hdf5/warnings.hpp"

#include "support/text.hpp"

namespace betwixt {

Notes keeping_warnings(Notes notes, Warnings& kept) {
  return Notes([notes = std::move(notes), &kept](Notes::Kind kind, const std::string& message) {
    if (kind == Notes::Kind::note) return notes.note("{}", message);
    notes.warn("{}", message);
    const std::string spelled = spelled_as_flags(message);
    if (std::ranges::count(kept, spelled) == 0) kept.push_back(spelled);
  });
}

void write_warnings(Hdf5Writer& file, const Warnings& warnings) {
  Attributes numbered;
  for (std::size_t i = 0; i < warnings.size(); ++i)
    numbered.set(std::to_string(i + 1), warnings[i]);
  file.attributes("/warnings", numbered);
}

Warnings read_warnings(const Hdf5Reader& file) {
  Warnings warnings;
  for (const auto& [number, text] : file.attributes("/warnings"))
    warnings.push_back(printable(show(text)));
  return warnings;
}

void repeat_warnings(const Warnings& warnings, const std::string& path, const Notes& notes) {
  for (const std::string& warning : warnings) notes.warn("{}: {}", printable(path), warning);
}

}  // namespace betwixt
