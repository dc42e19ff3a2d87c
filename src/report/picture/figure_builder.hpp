// Adds the pictures of results to a page. It finds their graphs and their coordinates.
#pragma once

#include <map>

#include "io/hdf5/result_file.hpp"
#include "report/picture/network_drawing.hpp"

namespace betwixt {

struct ReportOptions {
  std::string output;
  bool replace = false;
  bool pictures = true;
  std::string figures;      ///< a folder for them, if they are to be saved
  std::string graph;        ///< where some result's graph is, if it has moved
  std::string coordinates;  ///< a table
};

class FigureBuilder {
 public:
  /// So many `pictures` may be asked for, and so share the page's bytes.
  FigureBuilder(ReportOptions options, std::size_t pictures)
      : options_(std::move(options)), pictures_(pictures) {}

  /// Where the graph is gone, the page says so.
  void draw_result(Page& page, const Result& result);
  void draw_backbone(Page& page, const Result& backbone);
  /// Refuses a graph or a table among the options that has fitted none of the results.
  void finish() const;

 private:
  /// A file that the user gave, and that may be meant for any one of several graphs.
  struct GivenFile {
    bool has_served = false;
    std::string refusal;

    bool serves(const std::function<void()>& use);
  };

  /// Null if it cannot be had, and `why_not` then tells why.
  const Network* graph_behind(const Attributes& facts, std::string& why_not);
  void finish_network_figure(Page& page, NetworkFigure& network_figure,
                             const std::string& fingerprint);

  ReportOptions options_;
  std::size_t pictures_;
  GivenFile graph_;
  GivenFile table_;
  /// By fingerprint.
  std::map<std::string, Network> networks_;
  std::map<std::string, Buffer<double>> coordinates_;
};

}  // namespace betwixt
