#include "io/hdf5/file_kinds.hpp"

#include <gtest/gtest.h>

#include "measures/catalog.hpp"

namespace betwixt {
namespace {

TEST(FileKinds, EveryFlagOfAMeasureIsReadBackAsAFlag) {
  for (const Definition& definition : definitions()) {
    for (const TypedField& field : definition.fields)
      EXPECT_EQ(is_flag("/parameters", field.name), field.type == TypedField::Type::flag)
          << field.name;
  }
  EXPECT_FALSE(is_flag("/graph", "edges"));
}

}  // namespace
}  // namespace betwixt
