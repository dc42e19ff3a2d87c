#include "report/page.hpp"

#include <algorithm>
#include <cmath>

#include "report/description.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::string_view style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 1180px; margin: 1em auto 3em; padding: 0 1em; }
h1 { font-size: 22px; margin: 0 0 .4em; }
h2 { font-size: 19px; border-top: 2px solid #0072b2; padding-top: .5em; margin: 1.6em 0 .4em; overflow-wrap: anywhere; }
h3 { font-size: 15px; margin: .8em 0 .3em; }
p { margin: .4em 0; overflow-wrap: anywhere; }
a { color: #005a8e; }
.finding, .warning { padding: .3em .8em; border-left: 4px solid #0072b2; background: #eef5fa; }
.warning { border-color: #d55e00; background: #fdf1e7; }
.scroll { overflow: auto; max-height: 46em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px; }
th, td { padding: .15em .55em; text-align: right; border-bottom: 1px solid #e6e6e6; vertical-align: top; }
th { border-bottom: 1px solid #888; vertical-align: bottom; }
.text { text-align: left; overflow-wrap: break-word; max-width: 20em; }
#summary { font-size: 14px; }
#summary .scroll { max-height: 68vh; }
#summary table { width: 100%; table-layout: fixed; margin-bottom: .5em; }
#summary td, #summary th { text-align: left; overflow-wrap: anywhere; padding-block: .3em; }
.wide { font-size: 12px; }
.wide th, .wide td { padding-inline: .4em; }
.facts { display: flex; flex-wrap: wrap; gap: 0 2em; }
.facts table { font-size: 13px; }
.facts td:first-child { white-space: nowrap; color: #555; }
.facts .text { max-width: 16em; overflow-wrap: anywhere; }
figure, .card { display: inline-block; vertical-align: top; width: 570px; max-width: 100%; margin: .8em 16px 0 0; }
figure svg { display: block; width: 100%; height: auto; }
.card { width: min-content; min-width: min(570px, 100%); }
.picture { float: left; }
h2, details, p { clear: both; }
figcaption, .legend { font-size: 13px; color: #444; overflow-wrap: anywhere; }
figcaption { padding: 0 1em; }
details { padding-top: .6em; }
summary { cursor: pointer; color: #005a8e; }
)";

/// Users' text can steer neither the browser nor the direction of what follows it.
std::string as_html(std::string_view text) {
  return escape_markup(printable(text));
}

std::string readable(const Attributes& group, const Attributes::Entry& entry) {
  if (entry.first == "peak_bytes") return show_size(group.count(entry.first));
  if (entry.first.find("seconds") != std::string::npos) return show_time(group.real(entry.first));
  const bool count = std::holds_alternative<std::int64_t>(entry.second) && entry.first != "seed";
  if (entry.first == "cutoff" && std::isinf(group.real("cutoff"))) return "none";
  return count ? with_commas(group.count(entry.first)) : show(entry);
}

}  // namespace

void Page::section(Topic topic) {
  body_ += fmt::format("<h2 id=\"s{}\">{}</h2>\n<p>{}</p>\n", sections_.size() + 1,
                       as_html(topic.heading), as_html(topic.run));
  sections_.push_back({std::move(topic), {}});
}

void Page::finding(const std::string& text) {
  if (text.empty()) return;
  sections_.back().findings.push_back(text);
  body_ += fmt::format("<p class=\"finding\">{}</p>\n", as_html(text));
}

bool Page::keep_warning(const std::string& text, const std::string& file) {
  const auto known = std::ranges::find(warnings_, text, &Warning::text);
  std::vector<std::string>& files =
      (known != warnings_.end() ? *known : warnings_.emplace_back(Warning{text, {}})).files;
  if (std::ranges::count(files, file) > 0) return false;
  files.push_back(file);
  return true;
}

void Page::warning(const std::string& text) {
  const std::string& file = sections_.back().topic.name;
  const std::string spelled = spelled_as_flags(text);
  if (!keep_warning(spelled, file)) return;
  notes_.warn("{}: {}", file, printable(spelled));
  body_ += fmt::format("<p class=\"warning\"><b>Warning:</b> {}</p>\n", as_html(spelled));
}

void Page::lacks(const std::string& what) {
  if (keep_warning(spelled_as_flags(what), "this page")) notes_.warn("{}", what);
}

Notes Page::notes() {
  return Notes([this](Notes::Kind kind, const std::string& text) {
    kind == Notes::Kind::warning ? warning(text) : notes_.note("{}", text);
  });
}

void Page::paragraph(const std::string& text) {
  body_ += fmt::format("<p>{}</p>\n", as_html(text));
}

void Page::folded(const std::string& title, const std::function<void()>& add) {
  body_ += fmt::format("<details><summary>{}</summary>\n", as_html(title));
  add();
  body_ += "</details>\n";
}

void Page::table(const TextTable& table, const std::string& title) {
  if (!title.empty()) body_ += fmt::format(R"(<div class="card"><h3>{}</h3>)", as_html(title));
  const auto add_row = [&](const std::vector<std::string>& cells, std::string_view tag) {
    body_ += "<tr>";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      body_ += fmt::format("<{0}{1}>{2}</{0}>", tag, table.is_text(i) ? R"( class="text")" : "",
                           as_html(tag == "th" ? spaced(cells[i]) : shortened(cells[i], 400)));
    }
    body_ += "</tr>\n";
  };
  body_ += fmt::format(R"(<div class="scroll"><table{}>)",
                       !title.empty() && table.header.size() > 6 ? R"( class="wide")" : "");
  if (!table.header.empty()) add_row(table.header, "th");
  for (const auto& row : table.rows) add_row(row, "td");
  body_ += "</table></div>\n";
  if (!table.legend.empty())
    body_ += fmt::format("<p class=\"legend\">{}</p>\n", escape_markup(table.legend));
  if (!title.empty()) body_ += "</div>";
}

void Page::facts(const std::vector<std::pair<std::string, Attributes>>& groups) {
  body_ += R"(<div class="facts">)";
  for (const auto& [title, group] : groups) {
    if (group.empty()) continue;
    TextTable list{{title, ""}, {}, {0, 1}};
    for (const auto& entry : group)
      list.rows.push_back({spaced(entry.first), readable(group, entry)});
    table(list);
  }
  body_ += "</div>\n";
}

void Page::figure(Figure figure, const std::string& about) {
  figure.tidy();
  if (figure.curves.empty()) return;
  figure.title =
      (about.empty() ? subject() : about) + (figure.title.empty() ? "" : "; " + figure.title);
  const std::string stem = fmt::format("{:02}-{}", ++figures_, figure.name);
  files_.push_back({stem + ".dat", figure.data()});
  files_.push_back({stem + ".gp", figure.script(stem)});
  if (const auto svg = figure.draw()) return add_figure(stem, *svg, figure.caption, "plot");
  lacks("the plots need gnuplot, which is not installed (on Debian: apt install gnuplot-nox)");
}

void Page::picture(const std::string& name, const std::string& svg, const std::string& caption) {
  add_figure(fmt::format("{:02}-{}", ++figures_, name), svg, caption, "picture");
}

void Page::add_figure(const std::string& stem, const std::string& svg, const std::string& caption,
                      std::string_view kind) {
  files_.push_back({stem + ".svg", svg});
  body_ +=
      fmt::format("<figure class=\"{}\">{}<figcaption><b>Figure {}.</b> {}</figcaption></figure>",
                  kind, svg.substr(svg.find("<svg")), figures_, as_html(caption));
}

std::string Page::summary() const {
  std::string html =
      R"(<section id="summary"><h1>betwixt report: summary</h1><div class="scroll"><table><tr>)"
      R"(<th style="width:14%">File</th><th style="width:36%">What was run</th><th>Findings</th></tr>)";
  for (std::size_t i = 0; i < sections_.size(); ++i) {
    const auto& [topic, findings] = sections_[i];
    html += fmt::format("<tr><td><a href=\"#s{}\">{}</a></td><td>{}</td><td>{}</td></tr>\n", i + 1,
                        as_html(topic.name), as_html(topic.run), as_html(join(findings, " ")));
  }
  html += "</table></div>\n";
  for (const auto& [text, files] : warnings_) {
    html += fmt::format("<p class=\"warning\"><b>Warning</b> ({}): {}</p>\n",
                        as_html(listed(files)), as_html(text));
  }
  return html + "</section>\n";
}

std::string Page::html() const {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
      "'unsafe-inline'\">"
      "<title>betwixt report</title><style>{}</style></head>\n<body>{}{}</body></html>\n",
      style, summary(), body_);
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

}  // namespace betwixt
