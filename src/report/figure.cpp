#include "report/figure.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cfloat>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "support/error.hpp"

namespace betwixt {
namespace {

namespace fs = std::filesystem;

class ScratchFolder {
 public:
  ScratchFolder() : path_((fs::temp_directory_path() / "betwixt-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr)
      fail("cannot make a temporary folder: {}", system_message());
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string read(const std::string& name) const {
    std::ostringstream content;
    content << std::ifstream(path_ + "/" + name).rdbuf();
    return content.str();
  }

 private:
  std::string path_;
};

/// The exit status, or nothing if there is no gnuplot. A shell enters the folder, which posix_spawn
/// cannot do before glibc 2.29.
std::optional<int> run_gnuplot(const std::string& folder) {
  constexpr int not_installed = 99;  // the usual 127 is also that of a gnuplot that cannot load
  std::string shell = "/bin/sh";
  std::string flag = "-c";
  std::string script = fmt::format(
      "command -v gnuplot >/dev/null || exit {}\n"
      "cd \"$1\" && exec gnuplot --default-settings <figure.gp 2>errors",
      not_installed);
  std::string place = fs::absolute(folder).string();
  const std::array<char*, 6> words = {shell.data(), flag.data(),  script.data(),
                                      shell.data(), place.data(), nullptr};
  pid_t child = 0;
  int status = 0;
  if (posix_spawn(&child, words[0], nullptr, nullptr, words.data(), environ) != 0 ||
      waitpid(child, &status, 0) < 0 || (WIFEXITED(status) && WEXITSTATUS(status) == not_installed))
    return std::nullopt;
  return status;
}

std::string axis_lines(char name, const Figure::Axis& axis, double least, double most) {
  std::string lines = fmt::format("set {}label '{}'\n", name, axis.title);
  double margin = most > least ? (most - least) / 30 : 1;
  double low = least - margin;
  double high = most + margin;
  if (axis.logarithmic) {
    margin = std::max(1.1, std::pow(most / least, 1.0 / 30));
    low = least / margin;
    high = most * margin;
    // A range with no power of ten in it would get no marks.
    if (most / least < 20) lines += fmt::format("set {}tics autofreq\n", name);
    if (most / least >= 20) lines += fmt::format("set logscale {0}\nset format {0} '%h'\n", name);
  } else if (axis.whole_numbers && most - least <= 12) {
    lines += fmt::format("set {}tics 1\n", name);
  }
  return lines + fmt::format("set {}range [{:.8g}:{:.8g}]\n", name, axis.reversed ? high : low,
                             axis.reversed ? low : high);
}

}  // namespace

void Figure::tidy() {
  for (Curve& curve : curves) {
    std::erase_if(curve.points, [&](const auto& point) {
      return !std::isfinite(point[0]) || !std::isfinite(point[1]) ||
             (x.logarithmic && point[0] <= 0) || (y.logarithmic && point[1] <= 0);
    });
    if (curve.points.size() == 1 && curve.style == Style::line) curve.style = Style::marked_line;
  }
  std::erase_if(curves, [](const Curve& curve) { return curve.points.empty(); });
}

std::string Figure::data() const {
  std::string text;
  for (const Curve& curve : curves) {
    text += fmt::format("# {}: {}, {}\n", curve.title, x.title, y.title);
    for (const auto& point : curve.points) {
      text += fmt::format("{:.8g} {:.8g}", point[0], point[1]);
      text += curve.style == Style::error_bars ? fmt::format(" {:.8g} {:.8g}\n", point[2], point[3])
                                               : "\n";
    }
    text += "\n\n";
  }
  return text;
}

std::string Figure::script(const std::string& stem) const {
  // Okabe and Ito's colours, which colour-blind readers can tell apart, and three more.
  constexpr std::array colours = {"0072B2", "D55E00", "009E73", "CC79A7", "E69F00",
                                  "56B4E9", "000000", "882255", "999933", "888888"};
  constexpr std::array styles = {"lines lw 2", "linespoints lw 2 pt 7 ps 0.5", "points pt 7 ps 0.3",
                                 "yerrorbars pt 7 ps 0.5"};
  std::array<double, 2> least = {DBL_MAX, DBL_MAX};
  std::array<double, 2> most = {-DBL_MAX, -DBL_MAX};
  std::string plots;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    for (const auto& point : curves[i].points) {
      for (std::size_t k = 0; k < (curves[i].style == Style::error_bars ? 4 : 2); ++k) {
        least.at(std::min<std::size_t>(k, 1)) =
            std::min(least.at(std::min<std::size_t>(k, 1)), point.at(k));
        most.at(std::min<std::size_t>(k, 1)) =
            std::max(most.at(std::min<std::size_t>(k, 1)), point.at(k));
      }
    }
    plots += fmt::format("{} '{}.dat' index {} with {} lc rgb '#{}' title '{}'",
                         i == 0 ? "plot" : ", \\\n    ", stem, i,
                         styles.at(static_cast<std::size_t>(curves[i].style)),
                         colours.at(i % colours.size()), curves[i].title);
  }
  return fmt::format(
      "set encoding utf8\nset terminal svg size 600,380 dynamic font 'sans-serif,13' background "
      "'white'\nset output '{}.svg'\n"
      "set border 3\nset tics nomirror\nset grid lt 1 lc rgb '#e6e6e6'\nset key {}\n{}{}{}\n",
      stem, curves.size() > 1 ? "outside right top reverse Left samplen 1.5" : "off",
      axis_lines('x', x, least[0], most[0]), axis_lines('y', y, least[1], most[1]), plots);
}

std::optional<std::string> Figure::draw() const {
  const ScratchFolder folder;
  std::ofstream(folder.path() + "/figure.dat") << data();
  std::ofstream(folder.path() + "/figure.gp") << script("figure");
  const auto status = run_gnuplot(folder.path());
  if (!status) return std::nullopt;
  std::string svg = folder.read("figure.svg");
  if (*status != 0 || svg.find("</svg>") == std::string::npos)
    fail("gnuplot could not draw the figure {}: {}", name, folder.read("errors"));
  return svg;
}

}  // namespace betwixt
