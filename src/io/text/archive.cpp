#include "io/text/archive.hpp"

#include <algorithm>
#include <filesystem>
#include <vector>

#include "io/text/archive_reader.hpp"
#include "io/text/foreign.hpp"
#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

using namespace std::string_view_literals;

/// What collections of networks put beside the graph.
bool is_side_file(const std::string& path) {
  const std::string name = lower(std::filesystem::path(path).filename().string());
  for (const auto start : {"."sv, "readme"sv, "license"sv, "licence"sv, "copying"sv, "citation"sv,
                           "meta."sv, "ent."sv, "rel."sv, "thumbs.db"sv}) {
    if (name.starts_with(start)) return true;
  }
  for (const auto end : {".md"sv, ".html"sv, ".htm"sv, ".pdf"sv, ".bib"sv, ".png"sv, ".jpg"sv,
                         ".clu"sv, ".vec"sv, "_nodename.txt"sv, "_coord.mtx"sv}) {
    if (name.ends_with(end)) return true;
  }
  return path.starts_with("__MACOSX/");
}

/// What a file holds, going by its name. Only a table of edges, unlike a graph in another format,
/// may have company. TNTP keeps trips and flows beside the roads.
enum class Holds { graph, edges, nodes, properties, trips, flows };

struct File {
  std::string path;
  Holds holds = Holds::graph;
  std::string subject{};
  std::string content{};  ///< of a file that is held

  [[nodiscard]] bool is_graph() const { return holds == Holds::graph || holds == Holds::edges; }
};

File file_at(const std::string& path) {
  const std::filesystem::path name = unpacked_name(path);
  const std::string whole = lower(name.string());
  if (whole == "gprops.csv") return {path, Holds::properties};
  if (whole.ends_with("_trips.tntp")) return {path, Holds::trips};
  if (whole.ends_with("_flow.tntp")) return {path, Holds::flows};
  const std::string ending = lower(name.extension().string());
  const bool ending_tells = is_one_of(ending, {".edges", ".edgelist", ".nodes", ".nodelist"});
  if (!ending_tells &&
      !is_one_of(ending, {"", ".csv", ".tsv", ".txt", ".tab", ".dat", ".tntp", ".xlsx"})) {
    return {path};
  }
  const NamedTable table = named_table((ending_tells ? name : name.stem()).string());
  return {path, table.role == TableRole::nodes ? Holds::nodes : Holds::edges, table.subject};
}

/// got-nodes.csv goes with got-edges.csv, but 500_nodes.txt beside edges.txt is a graph.
bool goes_with(const File& table, const File& graph) {
  const auto folder = [](const File& file) {
    return named_table(std::filesystem::path(file.path).parent_path().string()).subject;
  };
  const bool counts_nodes = std::ranges::any_of(table.subject, is_digit);
  return graph.holds == Holds::edges && folder(table) == folder(graph) &&
         (table.subject == graph.subject || table.subject.empty() ||
          (graph.subject.empty() && !counts_nodes));
}

/// Streams the graph, and holds the tables that come before or after it.
class Archive final : public ByteSource {
 public:
  explicit Archive(Input& input)
      : name_(input.name), reader_(name_, std::move(input.bytes), ArchiveReader::Kind::members) {}

  /// Goes to the graph, and returns it with what had to be read of it.
  File find_graph() {
    while (auto file = next_file()) {
      // A table that is too large to hold can only be the graph itself.
      oversized_ = !file->is_graph() && !hold(*file);
      if (file->is_graph() || oversized_) {
        // The kind of file says more than that there are several, as in .npz.
        hold_up_to(start_size, reader_, file->content);
        refuse_foreign_format(name_, std::string_view(file->content).substr(0, start_size));
        graph_ = {file->path, file->holds, file->subject};
        for (const File& table : tables_) check_beside_graph(table, true);
        return std::move(*file);
      }
      tables_.push_back(std::move(*file));
    }
    ended_ = true;
    if (tables_.empty()) refuse("{}: the archive holds no graph", name_);
    if (tables_.size() > 1) refuse_both(tables_[0], tables_[1]);
    File only = std::move(tables_[0]);
    tables_.clear();
    return only;
  }

  std::size_t read(std::span<char> room) override {
    if (ended_) return 0;
    if (const std::size_t count = reader_.read(room); count > 0) return count;
    ended_ = true;
    while (auto file = next_file()) {
      if (oversized_) refuse_size(graph_);
      check_beside_graph(*file, false);
      if (!hold(*file)) refuse_size(*file);
      tables_.push_back(std::move(*file));
    }
    return 0;
  }

  [[nodiscard]] std::optional<Input> side_table(SideTable which) const {
    const File* const table = held(which == SideTable::nodes ? Holds::nodes : Holds::properties);
    if (table == nullptr) return std::nullopt;
    return Input{name_ + ", " + printable(table->path), unpacked_name(table->path),
                 held_bytes(table->content)};
  }

 private:
  std::optional<File> next_file() {
    while (const auto member = reader_.next()) {
      if (!is_side_file(member->path)) return file_at(member->path);
    }
    return std::nullopt;
  }

  [[nodiscard]] const File* held(Holds holds) const {
    const auto found = std::ranges::find(tables_, holds, &File::holds);
    return found != tables_.end() ? &*found : nullptr;
  }

  /// Returns whether all of it fits.
  bool hold(File& file) {
    if (const File* const other = held(file.holds)) refuse_both(*other, file);
    const bool fits = hold_up_to(room_, reader_, file.content);
    room_ -= file.content.size();
    return fits;
  }

  void check_beside_graph(const File& file, bool came_first) const {
    if (oversized_) refuse_size(graph_);
    if (!file.is_graph() && goes_with(file, graph_)) return;
    refuse_both(came_first ? file : graph_, came_first ? graph_ : file);
  }

  [[noreturn]] void refuse_both(const File& first, const File& second) const {
    refuse("{}: the archive holds both {} and {}; unpack it and name the graph", name_,
           excerpt(first.path), excerpt(second.path));
  }

  [[noreturn]] void refuse_size(const File& file) const {
    refuse(
        "{}: {} is larger than the limit of {} for tables beside the edges; unpack the archive and "
        "name the graph",
        name_, excerpt(file.path), show_size(max_held_bytes));
  }

  std::string name_;
  ArchiveReader reader_;
  File graph_;
  std::vector<File> tables_;  ///< at most one of each kind
  std::size_t room_ = max_held_bytes;
  bool oversized_ = false;
  bool ended_ = false;
};

}  // namespace

bool is_zip(std::string_view start) {
  return start.starts_with("PK\x03\x04");
}

bool is_tar(std::string_view start) {
  return start.size() >= 512 && start[99] == '\0' && start.substr(257, 5) == "ustar";
}

void enter_archive(Input& input) {
  const auto archive = std::make_shared<Archive>(input);
  File graph = archive->find_graph();
  input.inner_name = unpacked_name(graph.path);
  input.bytes = held_bytes(std::move(graph.content), archive);
  input.side_table = [archive, outer = std::move(input.side_table)](SideTable which) {
    std::optional<Input> table = archive->side_table(which);
    if (!table && outer) return outer(which);
    return table;
  };
}

}  // namespace betwixt
