#include "io/text/foreign.hpp"

#include <algorithm>
#include <array>

#include "io/text/decoder.hpp"
#include "support/error.hpp"

namespace betwixt {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
  std::array<std::string_view, 3> magic;
  std::string_view what;
  std::string_view remedy;
};

// No remedy holds the file's name, which could run as code when it is pasted.
constexpr std::array foreign_formats{
    ForeignFormat{{"PAR1", "PARE"},
                  "a Parquet file",
                  "convert it, as with pandas.read_parquet(FILE).to_csv('edges.csv', index=False)"},
    ForeignFormat{{"ARROW1", "FEA1"},
                  "an Arrow or Feather file",
                  "convert it, as with pandas.read_feather(FILE).to_csv('edges.csv', index=False)"},
    ForeignFormat{{"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"},
                  "an old Excel workbook (.xls), an encrypted one, or another Office file",
                  "save it as .xlsx without a password, or as CSV"},
    ForeignFormat{{"\x93NUMPY"},
                  "a NumPy file (.npy or .npz)",
                  "write an array of edges with numpy.savetxt('edges.txt', array, fmt='%s'), or a "
                  "matrix with scipy.io.mmwrite('graph.mtx', matrix)"},
    ForeignFormat{{"MATLAB 5.0 MAT-file", "MATLAB 7.3 MAT-file"},
                  "a MATLAB file (.mat)",
                  "write the edges with writematrix or writetable, or convert a matrix with "
                  "scipy.io.mmwrite('graph.mtx', scipy.io.loadmat(FILE)[NAME])"},
    ForeignFormat{{"RDX2\n", "RDX3\n", "X\n\0\0\0"sv},
                  "R data (.RData or .rds)",
                  "in R, write the edges with write.csv(edges, 'edges.csv', row.names = FALSE)"},
    ForeignFormat{{"7z\xBC\xAF\x27\x1C"}, "a 7z archive", "unpack it first, as with 7z x FILE"},
    ForeignFormat{{"Rar!\x1A\x07"}, "a rar archive", "unpack it first, as with unrar x FILE"},
};

}  // namespace

void refuse_foreign_format(const std::string& name, std::string_view start) {
  // Text may start with the same letters: PAR1 is a gene.
  if (std::none_of(start.begin(), start.end(), is_binary)) return;
  for (const ForeignFormat& format : foreign_formats) {
    for (const std::string_view magic : format.magic) {
      if (!magic.empty() && start.starts_with(magic))
        refuse("{}: this is {}, which cannot be read; {}", name, format.what, format.remedy);
    }
  }
}

}  // namespace betwixt
