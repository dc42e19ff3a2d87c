#include "report/page.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include <filesystem>

#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::string_view style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 1120px; margin: 2em auto; padding: 0 1em; }
h2 { border-top: 2px solid #0072b2; padding-top: .6em; margin-top: 1.8em; overflow-wrap: anywhere; }
h3 { margin: 1.2em 0 .4em; }
p { max-width: 56em; overflow-wrap: anywhere; }
.stressed { background: #eef5fa; border-left: 4px solid #0072b2; padding: .6em .9em; }
.scroll { overflow: auto; max-height: 46em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .15em .7em; text-align: right; border-bottom: 1px solid #e6e6e6; vertical-align: top; }
th { border-bottom: 1px solid #888; }
.text { text-align: left; white-space: pre-wrap; overflow-wrap: anywhere; max-width: 26em; }
.facts { display: flex; flex-wrap: wrap; gap: 0 2em; font-size: 13px; }
.facts td:first-child { white-space: nowrap; color: #555; }
.facts .text { max-width: 19em; }
figure { display: inline-block; vertical-align: top; width: 540px; max-width: 100%; margin: 1.2em 16px 0 0; }
figcaption { font-size: 13px; color: #444; padding: 0 1em; overflow-wrap: anywhere; }
)";

std::string readable(const Attributes& group, const Attributes::Entry& entry) {
  if (entry.first == "peak_bytes") return show_size(group.count(entry.first));
  if (entry.first.find("seconds") != std::string::npos) return show_time(group.real(entry.first));
  const bool count = std::holds_alternative<std::int64_t>(entry.second) && entry.first != "seed";
  if (entry.first == "cutoff" && std::isinf(group.real("cutoff"))) return "none";
  return count ? with_commas(group.count(entry.first)) : show(entry);
}

}  // namespace

void Page::section(const std::string& title) {
  contents_ += fmt::format(R"(<li><a href="#s{}">{}</a></li>)", ++sections_, escape_markup(title));
  body_ += fmt::format("<h2 id=\"s{}\">{}</h2>\n", sections_, escape_markup(title));
}

void Page::heading(const std::string& title) {
  body_ += fmt::format("<h3>{}</h3>\n", escape_markup(title));
}

void Page::paragraph(const std::string& text, bool stressed) {
  body_ +=
      fmt::format("<p{}>{}</p>\n", stressed ? R"( class="stressed")" : "", escape_markup(text));
}

void Page::table(const TextTable& table) {
  const auto add_row = [&](const std::vector<std::string>& cells, std::string_view tag) {
    body_ += "<tr>";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      body_ += fmt::format("<{0}{1}>{2}</{0}>", tag, table.is_text(i) ? R"( class="text")" : "",
                           escape_markup(cells[i]));
    }
    body_ += "</tr>\n";
  };
  body_ += R"(<div class="scroll"><table>)";
  if (!table.header.empty()) add_row(table.header, "th");
  for (const auto& row : table.rows) add_row(row, "td");
  body_ += "</table></div>\n";
}

void Page::facts(const std::vector<std::pair<std::string, Attributes>>& groups) {
  body_ += R"(<div class="facts">)";
  for (const auto& [title, group] : groups) {
    if (group.empty()) continue;
    TextTable list{{title, ""}, {}, {0, 1}};
    for (const auto& entry : group) {
      std::string name = entry.first;
      std::replace(name.begin(), name.end(), '_', ' ');
      list.rows.push_back({name, readable(group, entry)});
    }
    table(list);
  }
  body_ += "</div>\n";
}

void Page::figure(Figure figure) {
  figure.tidy();
  if (figure.curves.empty()) return;
  const std::string stem = fmt::format("{:02}-{}", ++figures_, figure.name);
  files_.push_back({stem + ".dat", figure.data()});
  files_.push_back({stem + ".gp", figure.script(stem)});
  const auto svg = figure.draw();
  lacks_gnuplot_ = !svg;
  if (!svg) return;
  files_.push_back({stem + ".svg", *svg});
  body_ += fmt::format("<figure>{}<figcaption><b>Figure {}.</b> {}</figcaption></figure>",
                       svg->substr(svg->find("<svg")), figures_, escape_markup(figure.caption));
}

std::string Page::html() const {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
      "<title>betwixt report</title><style>{}</style></head>\n<body><h1>betwixt "
      "report</h1>\n{}{}{}</body></html>\n",
      style,
      lacks_gnuplot_
          ? fmt::format("<p class=\"stressed\">Only the tables are here: {}.</p>\n", gnuplot_advice)
          : "",
      sections_ > 1 ? "<ul>" + contents_ + "</ul>\n" : "", body_);
}

std::vector<std::size_t> log_spaced(std::size_t size, std::size_t count) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i <= count && size > 0; ++i) {
    const double exponent = static_cast<double>(i) / static_cast<double>(count);
    const auto position =
        static_cast<std::size_t>(std::round(std::pow(static_cast<double>(size), exponent)));
    if (positions.empty() || position > positions.back()) positions.push_back(position);
  }
  return positions;
}

std::string file_title(const std::string& path) {
  return printable(std::filesystem::path(path).filename().string());
}

}  // namespace betwixt
