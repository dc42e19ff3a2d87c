#include "io/hdf5/file_kinds.hpp"

#include <gtest/gtest.h>

#include "helpers/scratch.hpp"
#include "io/hdf5/reader.hpp"
#include "io/hdf5/writer.hpp"
#include "measures/catalog.hpp"

namespace betwixt {
namespace {

/// Whether a 1 that is written as a flag, or as a count, is read back as a flag.
bool comes_back_as_flag(const std::string& group, const std::string& name, bool as_flag) {
  const testing::Scratch scratch;
  Hdf5Writer file(scratch / "file.h5", "file", result_format);
  Attributes first;
  first.set(name, as_flag ? Value(true) : Value(std::int64_t{1}));
  file.attributes(group, first);
  Attributes second;
  second.set("written_later", false);
  file.attributes(group, second);
  file.close();
  return std::holds_alternative<bool>(
      *Hdf5Reader(scratch / "file.h5").attributes(group).find(name));
}

TEST(FileKinds, EveryFlagOfAMeasureIsReadBackAsAFlag) {
  for (const Definition& definition : definitions()) {
    for (const TypedField& field : definition.fields) {
      const bool is_flag = field.type == TypedField::Type::flag;
      EXPECT_EQ(comes_back_as_flag("/parameters", field.name, is_flag), is_flag) << field.name;
    }
  }
  EXPECT_FALSE(is_released_flag("/graph", "edges"));
}

TEST(FileKinds, ANewFlagNeedsNoList) {
  EXPECT_TRUE(comes_back_as_flag("/findings", "unheard_of", true));
  EXPECT_FALSE(comes_back_as_flag("/graph", "read_count", false));
}

}  // namespace
}  // namespace betwixt
