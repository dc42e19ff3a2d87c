#include "jobs/saved_plan.hpp"

#include "helpers/all_pairs.hpp"
#include "helpers/graphs.hpp"
#include "helpers/scratch.hpp"
#include "io/read_graph.hpp"
#include "jobs/job.hpp"
#include "measures/catalog.hpp"

namespace betwixt::testing {
namespace {

/// A run that another version began: no rule of this one gives its plan.
class ForeignPlan : public ::testing::Test {
 protected:
  void SetUp() override {
    const Network network{graph_, Labels::counting(graph_.nodes(), 0)};
    const Attributes facts = describe(network, job_.input);
    write_graph_file(job_.input, true, network, facts);
    const Context context;
    HeldGraph held = HeldGraph::whole(context.world, graph_);
    Parameters parameters = job_.definition->resolve(job_.given, GraphFacts::of(held), Notes());
    parameters.values.set("seed", 1);
    Computation computation(*job_.definition, parameters, held, context);
    Plan plan = make_plan(held, computation.work(), context,
                          Recipe{{.blocks = true, .order = SourceOrder::landmarks}, 24});
    plan.units.stride = 1;
    Measure& measure = computation.follow(plan);
    Runner runner(measure, held, context);
    for (int unit = 0; unit < 3; ++unit)
      runner.run([](const RunProgress&) { return StopRequest::pause; });

    Record record{"betweenness", "", facts, parameters.values};
    record.run.set("layout", "replicated");
    const Checkpoints checkpoints(held, context, job_.options.output);
    write_plan_file(checkpoints.plan_path(), record, plan);
    checkpoints.save([&](Hdf5Writer& file) {
      write_record(file, record);
      file.attributes("/run", record.run);
      RunState{{},
               runner.pending_work().done(),
               runner.pending_work().total(),
               plan.units.count(),
               plan.scheme}
          .write(file);
      write_sums(file, measure.sums);
    });
  }

  void resume() const { run_job(job_, Communicator(), Terminal(Terminal::Level::none)); }

  Scratch scratch_;
  Graph graph_ = ring_with_chords(200);
  Job job_{.definition = find_definition("betweenness"),
           .given = to_parameters(v2::BetweennessOptions{.edges = true}),
           .input = scratch_ / "graph.h5",
           .options = {.output = scratch_ / "out.h5", .threads = 2, .checkpoint_every = 1000}};
};

TEST_F(ForeignPlan, IsReadAndFollowed) {
  resume();
  const Result result = open_result(job_.options.output);
  EXPECT_EQ(result.record.run.text("strategy"), "blocks, landmark order, search by levels");
  const AllPairs pairs(graph_);
  const auto worth = [&](Node s, Node t) { return 0.5 / pairs.paths(s, t); };
  EXPECT_TRUE(close(result.column("betweenness", false).read(), pairs.node_sums(worth, false)));
  EXPECT_TRUE(close(result.column("betweenness", true).read(), pairs.edge_sums(worth)));
}

TEST_F(ForeignPlan, CannotBeMadeAgainAndItsSumsAreKept) {
  std::filesystem::remove(scratch_ / "out.h5.ckpt.plan");
  EXPECT_THROW(resume(), Error);
  EXPECT_TRUE(std::filesystem::exists(scratch_ / "out.h5.ckpt"));
}

}  // namespace
}  // namespace betwixt::testing
