#pragma once

#include <nlohmann/json.hpp>

#include "output/runs/references.h"

/// A run as named fields, from which its JSON and its CSV are both made.
namespace loosen::output::run_fields {

using Json = nlohmann::ordered_json;

/// Whole numbers print without a point, and no number is null.
[[nodiscard]] Json number(std::optional<double> value);

/// The first and the last columns that `bench` and `compare` share. Those of `compare` alone lie
/// between the two, since a script may count columns. Null where a run has no such figure.
[[nodiscard]] Json leading_fields(const RunRow& row);
[[nodiscard]] Json trailing_fields(const RunRow& row);
/// Both, and then those of `RunRow::input` and of its task.
[[nodiscard]] Json of(const RunRow& row, const scoring::Reference& reference);
/// A run that has every figure.
[[nodiscard]] RunRow sample();

/// `complete` has the same fields as each run, and shows which are numbers.
[[nodiscard]] Table table_of(const Json& runs, const Json& complete);

template <class AnyJson>
[[nodiscard]] std::string dumped(const AnyJson& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace loosen::output::run_fields
