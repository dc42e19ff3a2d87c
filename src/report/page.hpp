// One HTML page that needs nothing but itself. It opens with a summary of its sections.
#pragma once

#include "report/figure.hpp"
#include "report/text_table.hpp"
#include "support/attributes.hpp"
#include "support/notes.hpp"

namespace betwixt {

/// All text is escaped, so labels stay text.
class Page {
 public:
  struct SavedFile {
    std::string name;
    std::string content;
  };

  /// What a section is about.
  struct Topic {
    std::string name;     ///< in the summary: that of its file
    std::string heading;  ///< with what was run
    std::string run;      ///< the same in full, for the summary
    std::string subject;  ///< the title of its figures
  };

  /// Every warning on the page goes to `notes` too.
  explicit Page(Notes notes) : notes_(std::move(notes)) {}

  void section(Topic topic);
  /// These two also go into the summary.
  void finding(const std::string& text);
  void warning(const std::string& text);
  /// One that is about the page itself.
  void lacks(const std::string& what);
  /// Notes whose warnings are the section's. They must not outlive the page.
  [[nodiscard]] Notes notes();

  void paragraph(const std::string& text);
  /// With a title, it stands beside what is next to it.
  void table(const TextTable& table, const std::string& title = "");
  /// Small tables of names and values, side by side.
  void facts(const std::vector<std::pair<std::string, Attributes>>& groups);
  /// Its title starts with `about`, or else with the section's subject.
  void figure(Figure figure, const std::string& about = "");
  /// `svg` is the program's own markup.
  void picture(const std::string& name, const std::string& svg, const std::string& caption);
  /// What follows starts below all that is before it.
  void new_row() { body_ += "<p></p>\n"; }
  /// What `add` adds is shown after a click on the title.
  void folded(const std::string& title, const std::function<void()>& add);

  [[nodiscard]] const std::string& subject() const { return sections_.back().topic.subject; }
  /// Each figure's SVG, and the data and script of those that gnuplot draws.
  [[nodiscard]] const std::vector<SavedFile>& figure_files() const { return files_; }
  [[nodiscard]] std::string html() const;

 private:
  struct Section {
    Topic topic;
    std::vector<std::string> findings;
  };
  struct Warning {
    std::string text;
    std::vector<std::string> files;  ///< that it is of
  };

  /// Returns whether it is new.
  bool keep_warning(const std::string& text, const std::string& file);
  void add_figure(const std::string& stem, const std::string& svg, const std::string& caption,
                  std::string_view kind);
  [[nodiscard]] std::string summary() const;

  Notes notes_;
  std::string body_;
  std::vector<Section> sections_;
  std::vector<Warning> warnings_;
  std::size_t figures_ = 0;
  std::vector<SavedFile> files_;
};

/// About `count` positions from 1 to `size`, evenly spaced on a logarithmic axis.
std::vector<std::size_t> log_spaced(std::size_t size, std::size_t count);

}  // namespace betwixt
