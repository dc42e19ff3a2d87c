// Which columns of a table of trips have the origins and the destinations.
#pragma once

#include "io/formats/tables/column_names.hpp"
#include "io/pairs/columns.hpp"

namespace betwixt {

enum class TripEnd : std::uint8_t { neither, origin, destination };

/// By the first of its words that tells: "orig_zone", "DTAZ", "from/to".
TripEnd end_named(std::string_view name);

/// Refuses where more than two columns could have them, and no names tell.
EndColumns find_trip_ends(const NamedColumns& table, const TableBuilder& builder);

}  // namespace betwixt
