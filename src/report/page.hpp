// One HTML page that needs nothing but itself.
#pragma once

#include <string>
#include <vector>

#include "report/figure.hpp"
#include "report/text_table.hpp"
#include "support/attributes.hpp"

namespace betwixt {

/// All text is escaped, so labels stay text.
class Page {
 public:
  struct SavedFile {
    std::string name;
    std::string content;
  };

  void section(const std::string& title);
  void heading(const std::string& title);
  void paragraph(const std::string& text, bool stressed = false);
  void table(const TextTable& table);
  /// Small tables of names and values, side by side.
  void facts(const std::vector<std::pair<std::string, Attributes>>& groups);
  void figure(Figure figure);

  [[nodiscard]] bool lacks_gnuplot() const { return lacks_gnuplot_; }
  /// Each figure's SVG, data and script.
  [[nodiscard]] const std::vector<SavedFile>& figure_files() const { return files_; }
  [[nodiscard]] std::string html() const;

 private:
  std::string body_;
  std::string contents_;
  std::size_t sections_ = 0;
  std::size_t figures_ = 0;
  std::vector<SavedFile> files_;
  bool lacks_gnuplot_ = false;
};

constexpr std::string_view gnuplot_advice =
    "the figures need gnuplot, which is not installed (on Debian: apt install gnuplot-nox)";

/// About `count` positions from 1 to `size`, evenly spaced on a logarithmic axis.
std::vector<std::size_t> log_spaced(std::size_t size, std::size_t count);
std::string file_title(const std::string& path);

}  // namespace betwixt
