#include "io/formats/ucinet_header.hpp"

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

bool parts_dl_words(char c, bool header) {
  return is_blank(c) || c == ',' || c == ';' || (header && c == '=');
}

/// Such as 1 2 0,5.
bool has_decimal_commas(std::string_view line) {
  if (line.find(',') == std::string_view::npos) return false;
  std::string plain(line);
  std::ranges::replace(plain, ';', ' ');
  const auto parts = words(plain);
  return parts.size() > 2 && std::ranges::all_of(parts, [](std::string_view part) {
           return part.find(',') == std::string_view::npos ||
                  (is_digit(part.back()) && part[0] != ',' && is_number(part));
         });
}

/// Where the quote at the start of `line` closes, or npos. A label may hold quotes of its own.
std::size_t closing_quote(std::string_view line, bool header) {
  std::size_t end = line.find(line[0], 1);
  while (end < line.size() - 1 && !parts_dl_words(line[end + 1], header))
    end = line.find(line[0], end + 1);
  return end;
}

bool is_labels_word(std::string_view word) {
  return is_one_of(word, {"labels", "label", "lab"});
}

bool is_side_word(std::string_view word) {
  return is_one_of(word, {"row", "rows", "col", "cols", "column", "columns", "matrix", "level"});
}

class DlHeaderReader : public ReaderFor<GraphBuilder> {
 public:
  using ReaderFor::ReaderFor;

  DlHeader read() {
    if (!has_word() || lower(take().text) != "dl")
      text_.reject("a DL file starts with the word dl");
    for (std::string word = keyword(); word != "data"; word = keyword()) read_phrase(word);
    header_.first_data.assign(words_.begin() + static_cast<std::ptrdiff_t>(next_), words_.end());
    settle();
    return std::move(header_);
  }

 private:
  /// The labels of a list, and the same if blanks do not part them.
  struct Listed {
    std::vector<std::string> words;
    std::vector<std::string> phrases;
  };

  bool has_word() {
    while (next_ == words_.size()) {
      const auto line = text_.line();
      if (!line) return false;
      next_ = 0;
      words_.clear();
      if (in_labels_ || !has_comment_mark(*line)) words_ = dl_words(*line, text_, true);
    }
    return true;
  }

  DlWord take() {
    if (!has_word()) text_.reject("the file ends before the word data:; it may be truncated");
    return words_[next_++];
  }

  std::string keyword() { return lower(take().text); }

  /// Within the line.
  [[nodiscard]] std::string ahead(std::size_t steps) const {
    const std::size_t at = next_ + steps;
    return at < words_.size() && !words_[at].quoted ? lower(words_[at].text) : "";
  }

  void read_phrase(const std::string& word) {
    if (word == "n") {
      header_.rows.count = header_.columns.count = builder_.declared_count(take().text);
      header_.square = true;
    } else if (is_one_of(word, {"nr", "nrow", "nrows"})) {
      header_.rows.count = builder_.declared_count(take().text);
    } else if (is_one_of(word, {"nc", "ncol", "ncols"})) {
      header_.columns.count = builder_.declared_count(take().text);
    } else if (is_one_of(word, {"nm", "nmat", "nl", "nrel"})) {
      constexpr std::uint64_t most_matrices = 65536;
      const std::string count = take().text;
      const std::uint64_t matrices = parse_count(count).value_or(0);
      if (matrices == 0 || matrices > most_matrices)
        text_.reject("expected 1 to {} matrices, found {}", with_commas(most_matrices),
                     excerpt(count));
      header_.matrices.count = static_cast<Node>(matrices);
    } else if (word == "format") {
      read_format(keyword());
    } else if (word == "diagonal" || word == "diag") {
      const std::string state = keyword();
      if (!is_one_of(state, {"present", "absent", "yes", "no"}))
        text_.reject("expected present or absent after diagonal, found {}", excerpt(state));
      header_.diagonal = state == "present" || state == "yes";
    } else if (word == "embedded") {
      header_.rows.embedded = header_.columns.embedded = true;
    } else if (is_labels_word(word) || (is_side_word(word) && is_labels_word(keyword()))) {
      read_labels(word);
    } else if (word == "datafile") {
      text_.reject("the data are in another file; put them in this one, after the word data:");
    } else {
      text_.reject("expected a DL keyword such as n, format, labels or data, found {}",
                   excerpt(word));
    }
  }

  void read_format(std::string name) {
    using Layout = DlHeader::Layout;
    if (is_one_of(ahead(0), {"matrix", "half", "list", "list1", "list2"}) &&
        !is_labels_word(ahead(1))) {
      name += keyword();
    }
    if (is_one_of(ahead(0), {"1", "2"})) name += keyword();
    header_.two_mode = name.ends_with('2');
    if (is_one_of(name, {"fullmatrix", "full", "fm"})) {
      header_.layout = Layout::full;
    } else if (is_one_of(name, {"upperhalf", "upper", "uh"})) {
      header_.layout = Layout::upper;
    } else if (is_one_of(name, {"lowerhalf", "lower", "lh"})) {
      header_.layout = Layout::lower;
    } else if (is_one_of(name, {"edgelist", "edgelist1", "edgelist2", "el", "el1", "el2"})) {
      header_.layout = Layout::edges;
    } else if (is_one_of(name, {"nodelist", "nodelist1", "nodelist2", "nl", "nl1", "nl2"})) {
      header_.layout = Layout::lists;
    } else if (is_one_of(name, {"nodelist1b", "nl1b"})) {
      header_.layout = Layout::counted_lists;
    } else {
      text_.reject(
          "the DL format {} is not read; export the data from UCINET as fullmatrix or edgelist1",
          excerpt(name));
    }
  }

  /// Whether the next word ends a list of labels, of which some are still `wanted` or not.
  [[nodiscard]] bool at_keyword(bool wanted) const {
    const std::string word = ahead(0);
    if (!is_dl_keyword(word)) return false;
    const char after = words_[next_].after;
    if (after == ':' || after == '=' || !wanted) return true;
    return after == ' ' && ((is_side_word(word) && is_labels_word(ahead(1))) ||
                            (is_labels_word(word) && ahead(1) == "embedded") ||
                            (word == "diagonal" && is_one_of(ahead(1), {"present", "absent"})));
  }

  void read_labels(const std::string& whose) {
    const bool both = is_labels_word(whose);
    const std::size_t which = both || whose[0] == 'r' ? 0 : whose[0] == 'c' ? 1 : 2;
    DlHeader::Side& side = *sides().at(which);
    if (ahead(0) == "embedded") {
      take();
      side.embedded = true;
      header_.columns.embedded |= both;
      return;
    }
    Listed& list = listed_.at(which);
    list = {};
    in_labels_ = true;
    for (bool joins = false; has_word() && !at_keyword(list.words.size() < side.count);) {
      const DlWord word = take();
      if (joins && !word.quoted) {
        (list.phrases.back() += ' ') += word.text;
      } else {
        list.phrases.push_back(word.text);
      }
      list.words.push_back(word.text);
      joins = word.after == ' ' && !word.quoted;
    }
    in_labels_ = false;
    labels_for_both_ |= both;
  }

  std::array<DlHeader::Side*, 3> sides() {
    return {&header_.rows, &header_.columns, &header_.matrices};
  }

  void settle() {
    const bool is_list = !header_.is_matrix();
    // Embedded labels can count themselves.
    if ((header_.rows.count == 0 || header_.columns.count == 0) &&
        !(is_list && header_.rows.embedded && header_.columns.embedded)) {
      text_.reject("the header gives no number of nodes; that is n, or nr and nc");
    }
    if (header_.rows.count != header_.columns.count) header_.square = false;
    const std::uint64_t rows = header_.rows.count;
    if (labels_for_both_ && listed_[1].words.empty()) {
      Listed& all = listed_[0];
      if (!header_.square && all.words.size() == rows + header_.columns.count) {
        listed_[1].words.assign(all.words.begin() + header_.rows.count, all.words.end());
        all.words.resize(rows);
      } else if (rows == header_.columns.count) {
        listed_[1] = all;
      }
    }
    for (std::size_t i = 0; i < listed_.size(); ++i) {
      DlHeader::Side& side = *sides().at(i);
      auto& [each, phrases] = listed_.at(i);
      side.labels =
          std::move(each.size() != side.count && phrases.size() == side.count ? phrases : each);
      if (side.labels.empty() || side.labels.size() == side.count) continue;
      if (i == 2) {
        side.labels.clear();
      } else if (!is_list || !side.embedded) {
        text_.reject("the header lists {} for {}; a label with a blank needs quotes",
                     counted(side.labels.size(), "label"),
                     counted(side.count, header_.square ? "node"
                                         : i == 0       ? "row"
                                                        : "column"));
      }
    }
  }

  DlHeader header_;
  std::vector<DlWord> words_;  ///< of one line
  std::size_t next_ = 0;
  std::array<Listed, 3> listed_;  ///< for the rows, the columns and the matrices
  bool in_labels_ = false;
  bool labels_for_both_ = false;
};

}  // namespace

bool is_dl_keyword(std::string_view word) {
  return is_labels_word(word) || is_side_word(word) ||
         is_one_of(word, {"n", "nr", "nrow", "nrows", "nc", "ncol", "ncols", "nm", "nmat", "nl",
                          "nrel", "format", "diagonal", "diag", "embedded", "data", "datafile"});
}

std::vector<DlWord> dl_words(std::string_view line, const TextStream& stream, bool header,
                             bool decimal_commas) {
  line = trim(line);
  decimal_commas = decimal_commas && has_decimal_commas(line);
  std::vector<DlWord> found;
  const auto mark = [&](char c) {
    constexpr std::string_view by_strength("\0 ,=:", 5);
    if (c == '\t' || c == ';') c = ',';
    if (!found.empty() && by_strength.find(c) > by_strength.find(found.back().after))
      found.back().after = c;
  };
  bool apostrophes_close = true;
  while (!line.empty()) {
    const bool colon = header && line[0] == ':' && !found.empty() && !found.back().quoted &&
                       is_dl_keyword(lower(found.back().text));
    if (colon || parts_dl_words(line[0], header)) {
      mark(line[0]);
      line.remove_prefix(1);
      continue;
    }
    if (line[0] == '"' || (line[0] == '\'' && apostrophes_close)) {
      const std::size_t end = closing_quote(line, header);
      if (end != std::string_view::npos) {
        found.push_back({std::string(trim(line.substr(1, end - 1))), true});
        line.remove_prefix(end + 1);
        continue;
      }
      if (line[0] == '"') stream.reject("a quote is never closed; the file may be truncated");
      apostrophes_close = false;
    }
    std::size_t end = 1;
    for (; end < line.size(); ++end) {
      if (parts_dl_words(line[end], header) && !(decimal_commas && line[end] == ',')) break;
      if (header && line[end] == ':' && end < 10 && is_dl_keyword(lower(line.substr(0, end))))
        break;
    }
    found.push_back({std::string(line.substr(0, end))});
    line.remove_prefix(end);
  }
  return found;
}

DlHeader read_dl_header(GraphBuilder& builder) {
  return DlHeaderReader(builder).read();
}

}  // namespace betwixt
