#include "output/caveats.h"

#include <map>

namespace loosen::output {
namespace {

std::string run_name(const RunRow& row) {
  return row.name + " (" + (row.planner.empty() ? "" : row.planner + ", ") + row.method + ")";
}

template <class TextsOf>
std::vector<Tally> tally(const std::vector<RunRow>& rows, const TextsOf& texts_of) {
  std::vector<Tally> tallies;
  std::map<std::string, std::size_t> index;
  for (const RunRow& row : rows) {
    for (const std::string& text : texts_of(row)) {
      const auto [entry, is_new] = index.try_emplace(text, tallies.size());
      if (is_new) tallies.push_back({text, 0, run_name(row)});
      ++tallies[entry->second].runs;
    }
  }
  return tallies;
}

Table tally_table(std::string title, std::string subject, const std::vector<Tally>& tallies) {
  Table table{std::move(title), {{"runs"}, {"first run", false}, {std::move(subject), false}}};
  for (const Tally& entry : tallies)
    table.rows.push_back({std::to_string(entry.runs), entry.first_run, entry.text});
  return table;
}

}  // namespace

std::vector<Tally> tally_warnings(const std::vector<RunRow>& rows) {
  return tally(rows, [](const RunRow& row) { return std::span(row.warnings); });
}

std::vector<Tally> tally_errors(const std::vector<RunRow>& rows) {
  return tally(rows, [](const RunRow& row) {
    return std::span(&row.message, row.status == "error" ? 1 : 0);
  });
}

std::vector<Tally> tally_builds(const std::vector<RunRow>& rows) {
  return tally(rows,
               [](const RunRow& row) { return std::span(&row.build, row.build.empty() ? 0 : 1); });
}

std::vector<Table> caveat_tables(const std::vector<RunRow>& rows) {
  std::vector<Table> tables;
  const std::vector<Tally> warnings = tally_warnings(rows);
  if (!warnings.empty()) tables.push_back(tally_table("Warnings", "warning", warnings));
  const std::vector<Tally> builds = tally_builds(rows);
  if (builds.size() > 1) tables.push_back(tally_table("Runs by different builds", "build", builds));
  return tables;
}

}  // namespace loosen::output
