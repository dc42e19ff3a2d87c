// betwixt._native, which only the package calls; _native.pyi lists it. Whatever may take long
// returns a task. Arrays cross by the buffer protocol, so one build serves any NumPy.
#include "analysis/ranking.hpp"
#include "betwixt/analysis.hpp"
#include "graph/components.hpp"
#include "io/text/table.hpp"
#include "python/native/analyses.hpp"
#include "python/native/task.hpp"
#include "python/native/values.hpp"
#include "support/quantities.hpp"
#include "support/text.hpp"

namespace betwixt::python {
namespace {

struct Pending {
  std::shared_ptr<Task> task;
  std::function<py::object()> value;
};

/// `work` must hold no Python object. pybind11 makes one of what it returns.
template <class Work>
Pending start(Call call, Work work) {
  auto value = std::make_shared<std::optional<std::invoke_result_t<Work, const Call&>>>();
  std::function<void(const Call&)> keep = [value, work = std::move(work)](const Call& running) {
    value->emplace(work(running));
  };
  return {Task::start(std::move(call), std::move(keep)),
          [value] { return py::cast(value->value()); }};
}

template <class Work>
Pending start_for_its_effect(Call call, Work work) {
  return start(std::move(call), [work = std::move(work)](const Call& running) {
    work(running);
    return true;
  });
}

void bind_tasks(py::module_& module) {
  // pybind11 fixes this signature.
  // NOLINTNEXTLINE(performance-unnecessary-value-param)
  py::register_local_exception_translator([](std::exception_ptr error) {
    try {
      v2::detail::guarded([&] { std::rethrow_exception(error); });
    } catch (const v2::BadInput& bad) {
      PyErr_SetObject(PyExc_ValueError, to_python(bad.what()).ptr());
    }
  });
  py::class_<Pending>(module, "Task", py::module_local())
      .def("descriptor", [](const Pending& self) { return self.task->descriptor(); })
      .def("progress", [](const Pending& self) { return self.task->progress(); })
      .def("cancel", [](const Pending& self) { self.task->cancel(); })
      .def("take_notes",
           [](const Pending& self) {
             py::list notes;
             for (const v2::Note& note : self.task->take_notes())
               notes.append(py::make_tuple(to_python(note.text), note.is_warning));
             return notes;
           })
      .def("value", [](const Pending& self) {
        self.task->pass_on_error();
        return self.value();
      });
}

template <class T>
void bind_array(py::module_& module, const char* name) {
  py::class_<Buffer<T>, std::shared_ptr<Buffer<T>>>(module, name, py::buffer_protocol(),
                                                    py::module_local())
      .def(py::init([](std::size_t size) {
        if (size > PTRDIFF_MAX / 2 / sizeof(T)) throw std::bad_alloc();
        return std::make_shared<Buffer<T>>(size);
      }))
      .def_buffer([](Buffer<T>& self) {
        static T nothing{};  // a view must have an address
        return py::buffer_info(self.empty() ? &nothing : self.data(), std::ssize(self));
      });
}

py::list describe(const std::vector<TypedField>& fields) {
  constexpr std::array types = {"flag",  "count", "real",    "text",
                                "reals", "nodes", "weights", "trips"};
  py::list all;
  for (const TypedField& field : fields) {
    all.append(py::make_tuple(field.name, types.at(static_cast<std::size_t>(field.type)),
                              field.symbol, field.help, field.default_value,
                              *field.fallback != '\0'));
  }
  return all;
}

void bind_definitions(py::module_& module) {
  module.attr("version") = BETWIXT_VERSION;
  module.def("measure_definition", [](const std::string& name) {
    const Definition* const definition = find_definition(name);
    if (definition == nullptr) refuse("there is no measure {}", excerpt(name));
    std::vector<TypedField> fields = definition->fields;
    // Every command takes a seed, and those that draw have it last.
    if (std::string_view(fields.back().name) != "seed")
      fields.push_back(fields_of<v2::SampleOptions>().back());
    return py::make_tuple(definition->summary, definition->cite, describe(fields));
  });
  module.def("reading_fields", [] { return describe(fields_of<v2::ReadOptions>()); });
  module.def("parse_size", [](const std::string& text) { return parse_size(text); });
  module.def("show_time", show_time);
  module.def("printable", [](const std::string& text) { return to_python(printable(text)); });
}

py::object labels_of(const Labels& labels) {
  if (labels.is_text()) return py::bytes(packed(labels.texts));
  return py::cast(array_of<std::int64_t>(labels.numbers));
}

Integers ends_of(const v2::Graph& graph) {
  auto ends = std::make_shared<Buffer<std::int64_t>>(2 * graph.edge_count());
  std::int64_t* next = ends->data();
  graph.data().network.graph.each_edge([&](Node tail, Node head, Arc) {
    *next++ = tail;
    *next++ = head;
  });
  return ends;
}

/// For each node, one that stands for its component.
Integers component_roots(const v2::Graph& graph) {
  DisjointSets sets = components(graph.data().network.graph);
  auto roots = std::make_shared<Buffer<std::int64_t>>(graph.node_count());
  for (Node v = 0; v < roots->size(); ++v) (*roots)[v] = sets.find(v);
  return roots;
}

void bind_graphs(py::module_& module) {
  const auto labels = [](const v2::Graph& self) -> const Labels& {
    return self.data().network.labels;
  };
  py::class_<v2::Graph>(module, "Graph", py::module_local())
      .def("facts", [](const v2::Graph& self) { return to_python(self.data().facts); })
      .def("labels", [=](const v2::Graph& self) { return labels_of(labels(self)); })
      .def("names", [=](const v2::Graph& self) { return py::bytes(packed(labels(self).names)); })
      .def("coordinates",
           [=](const v2::Graph& self) { return array_of<double>(labels(self).coordinates); })
      .def("ends", ends_of)
      .def("zones", [](const v2::Graph& self) { return array_of<std::int64_t>(self.zones()); })
      .def("left_out",
           [](const v2::Graph& self) { return split_list(left_out_in(self.data().facts)); })
      .def("component_roots", component_roots)
      .def("lengths", [](const v2::Graph& self) { return array_of<double>(self.lengths()); });
  py::class_<Frame>(module, "Frame", py::module_local())
      .def(py::init<std::string, std::array<std::optional<FrameColumn>, 3>>());
  module.def("choose_columns", [](const std::string& sample, const py::dict& options) {
    return start(call_from(options, {}),
                 [=](const Call& call) { return choose_columns(sample, call); });
  });
  module.def("read_frame", [](const std::string& csv, const py::dict& options) {
    return start(call_from(options, {}), [=](const Call& call) { return read_frame(csv, call); });
  });
  module.def("make_graph", [](Integers nodes, std::optional<std::string> texts, Integers ends,
                              bool ends_are_labels, bool directed, Reals weights, Reals coordinates,
                              Warnings warnings, std::optional<Frame> frame,
                              const py::dict& options) {
    GivenGraph given{
        std::move(nodes),   std::move(texts),       std::move(ends),     ends_are_labels, directed,
        std::move(weights), std::move(coordinates), std::move(warnings), std::move(frame)};
    return start(call_from(options, {}),
                 [given = std::move(given)](const Call& call) { return make_graph(given, call); });
  });
  module.def("find_edges", [](const v2::Graph& graph, const Integers& ends) {
    return start({}, [=](const Call&) { return find_edges(graph, *ends); });
  });
  module.def("read_graph", [](const std::string& path, const py::dict& options) {
    return start(call_from(options, {}),
                 [=](const Call& call) { return v2::detail::read_graph(path, call); });
  });
  module.def("save_graph", [](const v2::Graph& graph, const std::string& path, bool replace) {
    return start_for_its_effect({}, [=](const Call&) { save_graph(graph, path, replace); });
  });
  module.def("restore_graph", [](const std::string& path, const std::string& source) {
    return start({}, [=](const Call&) { return restore_graph(path, source); });
  });
}

py::dict columns_of(const std::vector<Column>& columns) {
  py::dict all;
  for (const Column& column : columns) {
    all[to_python(column.name)] = column.whole ? py::cast(array_of<std::int64_t>(column.values))
                                               : py::cast(array_of<double>(column.values));
  }
  return all;
}

/// Each with the count of its rows.
py::dict shells_of(const std::vector<ShellTable>& tables) {
  py::dict all;
  for (const ShellTable& table : tables) {
    auto values = std::make_shared<Buffer<double>>();
    for (std::size_t row = 0; row < table.rows; ++row) values->append(table.row(row));
    all[to_python(table.name)] = py::make_tuple(table.rows, values);
  }
  return all;
}

py::dict record_of(const Found& found) {
  const Result& result = found.data().result;
  const Record& record = result.record;
  py::list warnings;
  for (const std::string& warning : record.warnings) warnings.append(to_python(warning));
  return py::dict(
      py::arg("command") = to_python(record.command),
      py::arg("parameters") = to_python(record.parameters), py::arg("run") = to_python(record.run),
      py::arg("warnings") = warnings, py::arg("findings") = to_python(result.findings()),
      py::arg("finished") = result.caveat.empty(), py::arg("has_graph") = result.has_graph);
}

const Scores& scores_of(const Found& found) {
  return found.data().result.scores;
}

void bind_results(py::module_& module) {
  py::class_<Found>(module, "Found", py::module_local())
      .def("graph", [](const Found& self) { return self.graph(); })
      .def("record", record_of)
      .def("columns",
           [](const Found& self, bool edges) {
             return columns_of(edges ? scores_of(self).edges : scores_of(self).nodes);
           })
      .def("shells",
           [](const Found& self, bool edges) {
             return shells_of(edges ? scores_of(self).edge_shells : scores_of(self).node_shells);
           })
      .def("curves", [](const Found& self) { return columns_of(scores_of(self).curves); })
      .def("radii", [](const Found& self) { return array_of<double>(scores_of(self).radii); })
      .def("pivots",
           [](const Found& self) { return array_of<std::int64_t>(scores_of(self).pivots); });
  module.def("run_measure", [](const v2::Graph& graph, const std::string& measure,
                               const py::dict& options, const GivenTables& files,
                               const py::dict& context, const std::string& command_line) {
    return start(call_from(options, context), [=](const Call& call) {
      return run_measure(graph, measure, files, command_line, call);
    });
  });
  module.def("closeness_among", [](const v2::Graph& graph, const Integers& others,
                                   const py::dict& options, const py::dict& context) {
    return start(call_from(options, context), [=, nodes = nodes_in(*others)](const Call& call) {
      return closeness_among(graph, nodes, call);
    });
  });
  module.def("load_result", [](const std::string& path) {
    return start({}, [=](const Call&) { return load_result(path); });
  });
  module.def("save_result",
             [](const Found& found, const std::string& path, bool replace, bool with_graph) {
               return start_for_its_effect(
                   {}, [=](const Call&) { save_result(found, path, replace, with_graph); });
             });
  module.def("graph_behind", [](const Found& found) {
    return start({}, [=](const Call&) { return graph_behind(found, {}, ""); });
  });
  module.def(
      "top", [](const Found& found, const std::string& measure, bool edges, std::size_t count) {
        return start({}, [=](const Call&) {
          const Series values = edges ? found.edges(measure) : found.nodes(measure);
          return array_of<std::int64_t>(v2::top(as_scores(measure, Buffer<double>(values)), count));
        });
      });
}

void bind_analyses(py::module_& module) {
  py::class_<ScoreSource>(module, "ScoreSource", py::module_local())
      .def(py::init<std::string, std::optional<Found>, std::optional<v2::Graph>, Reals, std::string,
                    std::string>());
  module.def("compare", [](const std::vector<ScoreSource>& sources, const std::string& measure,
                           bool edges, bool pairwise) {
    return start({}, [=](const Call& call) {
      return compare_sources(sources, measure, edges, pairwise, call);
    });
  });
  module.def(
      "scaling", [](const Found& shells, const std::optional<v2::Graph>& graph,
                    const std::string& path, const py::dict& options, const py::dict& context) {
        return start(call_from(options, context),
                     [=](const Call& call) { return find_scaling(shells, graph, path, call); });
      });
  module.def("backbone", [](const Found& found, const std::string& measure,
                            const std::optional<v2::Graph>& graph, const std::string& path,
                            const py::dict& options) {
    return start(call_from(options, {}), [=](const Call& call) {
      return find_backbone(found, measure, graph, path, call);
    });
  });
  module.def("report",
             [](const std::vector<std::string>& paths, const std::string& output, bool replace,
                bool pictures, const std::string& figures, const std::string& graph,
                const std::string& coordinates, const py::dict& options, const py::dict& context) {
               return start_for_its_effect(call_from(options, context), [=](const Call& call) {
                 make_report(paths, {output, replace, pictures, figures, graph, coordinates}, call);
               });
             });
  module.def("export", [](const std::string& path, const std::string& output, bool replace,
                          bool edges, bool degree, bool raw, const std::string& graph) {
    return start_for_its_effect({}, [=](const Call& call) {
      make_export(path, {output, {}, replace, edges, degree, raw, graph}, call);
    });
  });
}

}  // namespace
}  // namespace betwixt::python

PYBIND11_MODULE(_native, module) {
  using namespace betwixt::python;
  prepare_for_tasks();
  bind_tasks(module);
  bind_array<std::int64_t>(module, "Integers");
  bind_array<double>(module, "Reals");
  bind_definitions(module);
  bind_graphs(module);
  bind_results(module);
  bind_analyses(module);
}
