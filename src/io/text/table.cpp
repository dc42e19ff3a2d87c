#include "io/text/table.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "support/text.hpp"

namespace betwixt {
namespace {

bool ends_field(char c, Delimiter delimiter) {
  if (delimiter == any_delimiter) return c == ',' || c == ';' || c == '\t';
  if (delimiter == two_colons) return c == ':';
  if (delimiter == tab_runs) return c == '\t';
  if (delimiter == one_space) return c == ' ';
  return delimiter == blanks ? is_blank(c) : static_cast<Delimiter>(c) == delimiter;
}

/// The bytes of a delimiter that is not ASCII; otherwise none.
std::string wide_bytes(Delimiter delimiter) {
  return delimiter >= 0x80 && delimiter < tab_runs ? utf8(delimiter) : "";
}

void skip_padding(std::string_view& rest, Delimiter delimiter) {
  while (!rest.empty() && is_blank(rest[0]) &&
         (delimiter == blanks || delimiter == tab_runs || !ends_field(rest[0], delimiter))) {
    rest.remove_prefix(1);
  }
}

bool is_separator_line(std::string_view line) {
  return line.size() == 5 && lower(line).starts_with("sep=");
}

/// Such as "1 2" out of "1 2 0,5": the sign of a wrong delimiter.
bool holds_several_numbers(std::string_view field) {
  const auto parts = words(field);
  return parts.size() > 1 && std::ranges::all_of(parts, [](std::string_view part) {
           return parse_real(part).has_value();
         });
}

/// "a b 0" and "5" out of "a b 0,5".
bool splits_a_weight(const Row& row, std::string_view line) {
  const auto parts = words(line);
  return row.size() == 2 && parts.size() == 3 && parts[2].find(',') != std::string_view::npos &&
         is_number(parts[2]);
}

/// `"Lee` out of `"Lee, Bo";"Ann"`.
bool splits_a_quote(const Row& row) {
  return std::ranges::any_of(fields_from(row, 0), [](const std::string& field) {
    const std::size_t at = field.rfind('"');
    return std::ranges::count(field, '"') % 2 == 1 &&
           (field[0] == '"' || std::string_view(" \t,;|").find(field[at - 1]) != std::string::npos);
  });
}

/// The first lines that are not empty, and no comments unless all are.
std::vector<std::string_view> sampled_lines(std::string_view sample) {
  std::vector<std::string_view> lines;
  std::vector<std::string_view> marked;
  while (!sample.empty() && lines.size() < 200) {
    const std::string_view line = take_line(sample).substr(0, 1U << 16U);
    if (!trim(line).empty()) (has_comment_mark(line) ? marked : lines).push_back(line);
  }
  return lines.empty() ? marked : lines;
}

std::size_t agreeing_lines(const std::vector<std::string_view>& lines, Delimiter delimiter) {
  std::map<std::size_t, std::size_t> lines_by_size;
  std::map<std::size_t, std::size_t> lines_by_width;
  std::size_t most = 0;
  std::size_t split = 0;
  Row row;
  for (const std::string_view line : lines) {
    if (!row.split(line, delimiter) || row.size() < 2 || splits_a_quote(row)) continue;
    // NetworkX puts a dictionary after the two nodes.
    const bool dictionary = line.ends_with('}') && row[0].find(" {") != std::string_view::npos;
    // Between tabs, labels such as "0 1" come in pairs.
    const bool run_together =
        holds_several_numbers(row[0]) && !(delimiter == '\t' && holds_several_numbers(row[1]));
    if (delimiter != blanks && (dictionary || run_together)) continue;
    if (delimiter == ',' && splits_a_weight(row, line)) continue;
    ++split;
    most = std::max({most, ++lines_by_size[row.size()], ++lines_by_width[row.width()]});
  }
  return split + most;
}

}  // namespace

/// A quote that does not close at the end of a field, as in `"Big" Joe`, is part of the text.
bool Row::take_quoted(std::string_view& rest, Delimiter delimiter, bool& open) {
  const std::size_t start = text_.size();
  for (std::size_t at = 1; at < rest.size(); ++at) {
    if (rest[at] != '"') {
      // R escapes a quote with a backslash, and a path may end with one.
      const bool escape = rest.substr(at, 2) == "\\\"" && at + 2 < rest.size() &&
                          delimiter == blanks && !is_blank(rest[at + 2]);
      text_ += rest[escape ? ++at : at];
    } else if (rest.substr(at, 2) == "\"\"") {
      text_ += rest[at++];
    } else {
      std::string_view after = rest.substr(at + 1);
      if (delimiter != blanks) skip_padding(after, delimiter == tab_runs ? U'\t' : delimiter);
      if (after.empty() || ends_field(after[0], delimiter) ||
          (!wide_bytes(delimiter).empty() && after.starts_with(utf8(delimiter)))) {
        rest = after;
        return true;
      }
      text_.resize(start);
      return false;
    }
  }
  open = true;
  return false;
}

bool Row::split(std::string_view text, Delimiter delimiter) {
  text_.clear();
  fields_.clear();
  const std::string wide = wide_bytes(delimiter);
  const bool is_byte = delimiter < 0x80 && delimiter != blanks;
  bool delimited = false;
  for (skip_padding(text, delimiter); !text.empty(); skip_padding(text, delimiter)) {
    const std::size_t start = text_.size();
    bool open = false;
    if (text[0] != '"' || !take_quoted(text, delimiter, open)) {
      if (open) return false;
      std::size_t end = 0;
      if (is_byte) {
        while (end < text.size() && text[end] != static_cast<char>(delimiter)) ++end;
      } else if (wide.empty()) {
        while (end < text.size() && !ends_field(text[end], delimiter)) ++end;
      } else {
        end = std::min(text.find(wide), text.size());
      }
      text_ += trim(text.substr(0, end));
      text.remove_prefix(end);
    }
    fields_.emplace_back(start, text_.size() - start);
    delimited = !text.empty();
    if (!delimited) break;
    // The other two may stand in later fields, and must not start a quoted field there.
    if (delimiter == any_delimiter) delimiter = static_cast<Delimiter>(text[0]);
    text.remove_prefix(delimiter == two_colons && text.starts_with("::")
                           ? 2
                           : std::max<std::size_t>(wide.size(), 1));
  }
  width_ = fields_.size() + (delimited && delimiter != blanks && delimiter != tab_runs ? 1 : 0);
  while (!fields_.empty() && fields_.back().second == 0) fields_.pop_back();
  return true;
}

void Row::read(std::string_view line, TextStream& stream, Delimiter delimiter) {
  if (split(line, delimiter)) return;
  const std::uint64_t opened = stream.line_number;
  constexpr std::uint64_t most_lines = 1000;
  for (std::string joined(line);
       joined.size() < mebibyte && stream.line_number < opened + most_lines;) {
    const auto next = stream.line();
    if (!next) break;
    (joined += '\n') += *next;
    if (next->find('"') != std::string_view::npos && split(joined, delimiter)) {
      // A stray quote must not swallow lines up to the next one.
      if (std::ranges::count(joined, '"') % 2 == 0) return;
      break;
    }
  }
  stream.reject_at(opened, "a quote opens here and is never closed; the file may be truncated");
}

void Row::rearrange(std::span<const std::size_t> order) {
  const auto all = std::exchange(fields_, {});
  std::size_t width = 0;
  for (const std::size_t i : order) {
    if (i >= width_ && !fields_.empty()) break;
    fields_.push_back(i < all.size() ? all[i] : std::pair<std::size_t, std::size_t>());
    if (i < width_) ++width;
  }
  width_ = width;
  while (!fields_.empty() && fields_.back().second == 0) fields_.pop_back();
}

std::size_t Row::filled() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(fields_, [](const auto& field) { return field.second > 0; }));
}

std::vector<std::string> fields_from(const Row& row, std::size_t first) {
  std::vector<std::string> fields;
  for (std::size_t i = first; i < row.size(); ++i) fields.emplace_back(row[i]);
  return fields;
}

bool is_filler_line(std::string_view line) {
  return is_separator_line(line) || (line.starts_with("```") && line.size() < 12 &&
                                     line.find_first_of(" \t,;") == std::string_view::npos);
}

bool has_comment_mark(std::string_view line) {
  line = trim(line);
  if (line.starts_with("\"#") || line.starts_with("\"%")) return line.size() > 2 && line[2] == ' ';
  return line.starts_with('#') || line.starts_with('%');
}

bool has_equal_rows(std::string_view sample, Delimiter delimiter) {
  std::set<std::size_t> counts;
  std::size_t count = 0;
  bool quoted = false;
  bool separates = false;  // anywhere but at the ends of rows
  for (std::string_view line : sampled_lines(sample)) {
    if (delimiter == blanks) line = trim(line);
    // NetworkX puts a dictionary after the two nodes.
    if (line.ends_with('}') && line.find(" {") != std::string::npos &&
        line.find(" {") < line.find(','))
      line = line.substr(0, line.find(" {") + 2);
    for (std::size_t i = 0; i < line.size(); ++i) {
      quoted ^= line[i] == '"';
      if (quoted || !ends_field(line[i], delimiter)) continue;
      const bool is_last = i + 1 < line.size() && !ends_field(line[i + 1], delimiter);
      count += is_last || delimiter != blanks ? 1 : 0;
      separates |= is_last && !trim(line.substr(i + 1)).empty();
    }
    if (!quoted) counts.insert(std::exchange(count, 0));
  }
  return separates && counts.size() == 1 && !counts.contains(0);
}

Delimiter find_delimiter(std::string_view sample) {
  const std::vector<std::string_view> lines = sampled_lines(sample);
  const auto told = std::ranges::find_if(lines, is_separator_line);
  if (told != lines.end()) return static_cast<Delimiter>((*told)[4]);
  const auto has_two_colons = [](std::string_view line) {
    return line.find("::") != std::string_view::npos &&
           trim(line).find_first_not_of("0123456789.:") == std::string_view::npos;
  };
  if (!lines.empty() && std::ranges::all_of(lines, has_two_colons)) return two_colons;
  Delimiter best = blanks;
  std::size_t best_score = 0;
  std::vector<Delimiter> equal;
  for (const Delimiter delimiter : {U'\t', U';', U',', U'|', blanks}) {
    // Names hold spaces far more often than they hold commas or tabs.
    const std::size_t score = agreeing_lines(lines, delimiter) * (delimiter == blanks ? 2 : 3);
    if (score > best_score) {
      best = delimiter;
      best_score = score;
    }
    if (has_equal_rows(sample, delimiter) ||
        (delimiter == blanks && has_equal_rows(sample, one_space)))
      equal.push_back(delimiter);
  }
  if (best == blanks && agreeing_lines(lines, '\t') > lines.size()) best = '\t';
  // For the same reason, equal counts of words do not overrule tabs, or a mark that every row has.
  const auto has_best = [&](std::string_view line) {
    return line.find(utf8(best)) != std::string::npos;
  };
  const bool stands = best == '\t' || std::ranges::all_of(lines, has_best);
  return equal.size() == 1 && (equal[0] != blanks || !stands) ? equal[0] : best;
}

std::string in_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::vector<std::string> split_list(std::string_view list) {
  Row row;
  if (!row.split(list, ',')) refuse("a quote is never closed in {}", excerpt(list));
  return fields_from(row, 0);
}

std::string column_key(std::string_view name) {
  std::string key = lower(name);
  std::erase_if(key, [](char c) {
    return static_cast<signed char>(c) >= 0 && !is_digit(c) && (c < 'a' || c > 'z');
  });
  return key;
}

std::vector<std::string> name_parts(std::string_view name) {
  const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
  std::vector<std::string> parts;
  char before = ' ';
  for (const char c : name.substr(0, 200)) {
    const std::string letter = column_key({&c, 1});
    if (!letter.empty()) {
      if (before == ' ' || is_digit(c) != is_digit(before) || (is_upper(c) && !is_upper(before)))
        parts.emplace_back();
      parts.back() += letter;
    }
    before = letter.empty() ? ' ' : c;
  }
  return parts;
}

std::string_view bare(std::string_view line) {
  line = trim(line);
  while (line.ends_with(',') || line.ends_with(';')) line = trim(line.substr(0, line.size() - 1));
  return line;
}

NamedTable named_table(std::string_view name) {
  NamedTable table;
  for (const std::string& word : name_parts(name)) {
    if (is_one_of(word, {"edges", "edge", "edgelist", "links", "link", "linklist", "ties", "arcs",
                         "connections", "relationships", "relations", "rels", "interactions"})) {
      table.role = TableRole::edges;
    } else if (is_one_of(word, {"nodes", "node", "nodelist", "vertices", "vertex", "vertexes",
                                "elements"})) {
      table.role = TableRole::nodes;
    } else if (!is_one_of(word,
                          {"list", "table", "data", "attributes", "net", "network", "graph"})) {
      table.subject += word;
    }
  }
  return table;
}

}  // namespace betwixt
