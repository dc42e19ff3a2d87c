#include "io/pairs/tntp_trips.hpp"

#include <cmath>

#include "io/formats/formats.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// The zone of a line such as "Origin 3".
std::optional<std::string_view> origin_in(std::string_view line) {
  if (line.size() < 7 || lower(line.substr(0, 6)) != "origin") return std::nullopt;
  const std::string_view zone = bare(line.substr(6));
  return parse_count(zone) ? std::optional(zone) : std::nullopt;
}

class TntpTrips {
 public:
  explicit TntpTrips(TableBuilder& builder) : builder_(builder), text_(builder.text) {}

  Buffer<Edge> read() {
    while (const auto line = text_.line()) {
      const std::string_view content = trim(line->substr(0, line->find('~')));
      if (bare(content).empty() || has_comment_mark(content)) continue;
      if (content[0] == '<') {
        read_metadata(bare(content));
      } else if (const auto zone = origin_in(content)) {
        origin_ = builder_.mention(*zone);
      } else {
        read_entries(content);
      }
    }
    if (declared_ && std::abs(total_ - *declared_) > 1e-3 * *declared_) {
      builder_.remarks.warn("it declares a total of {:.10g}, and its trips amount to {:.10g}{}",
                            *declared_, total_, total_ < *declared_ ? "; is it truncated?" : "");
    }
    return std::move(ends_);
  }

 private:
  void read_metadata(std::string_view line) {
    const std::size_t end = std::min(line.find('>'), line.size() - 1);
    const std::string key = column_key(line.substr(0, end));
    if (key == "totalodflow") declared_ = parse_real(trim(line.substr(end + 1)));
    if (key == "numberoflinks")
      text_.reject(
          "this is a TNTP network; the trips are in the file whose name ends in _trips.tntp");
  }

  void read_entries(std::string_view line) {
    for (std::size_t end = 0; !bare(line).empty();
         line.remove_prefix(std::min(end + 1, line.size()))) {
      end = std::min(line.find(';'), line.size());
      const std::string_view entry = trim(line.substr(0, end));
      const std::size_t colon = entry.find(':');
      if (!origin_ || colon == std::string_view::npos) {
        text_.reject(
            "expected {}, found {}",
            origin_ ? "a destination and an amount, as in 7 : 120.5;" : "Origin and a zone",
            excerpt(entry));
      }
      if (end == line.size() && text_.unterminated() && !ends_.empty())
        text_.reject("the last trip has no semicolon; the file may be truncated");
      const std::string_view amount = trim(entry.substr(colon + 1));
      const Node destination = builder_.mention(trim(entry.substr(0, colon)));
      const std::optional<double> value = parse_local_number(amount);
      // Most files list every pair of zones.
      if (value == 0.0) continue;
      builder_.add_amount(amount);
      ends_.push_back({*origin_, destination});
      total_ += value.value_or(0);
    }
  }

  TableBuilder& builder_;
  TextStream& text_;
  std::optional<Node> origin_;
  std::optional<double> declared_;
  double total_ = 0;
  Buffer<Edge> ends_;
};

}  // namespace

bool looks_like_tntp_trips(std::string_view sample) {
  for (int lines = 0; !sample.empty() && lines < 200; ++lines) {
    const std::string_view line = trim(take_line(sample));
    if (bare(line).empty() || has_comment_mark(line) || line[0] == '~') continue;
    return origin_in(line) || lower(line).starts_with("<number of") ||
           lower(line).starts_with("<total od");
  }
  return false;
}

Buffer<Edge> read_tntp_trips(TableBuilder& builder) {
  builder.remarks.detail("TNTP");
  return TntpTrips(builder).read();
}

}  // namespace betwixt
