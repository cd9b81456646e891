#include "output/scores.h"

#include <cmath>
#include <map>

#include <fmt/format.h>

#include "output/runs/standings.h"

namespace loosen::output {
namespace {

using Key = std::vector<std::string>;

bool is_best_for_its_choices(const RunRow& row) {
  return row.figures && row.figures->proved && !row.figures->exact;
}

bool is_best_but_for_epsilons(const RunRow& row) {
  return row.figures && row.figures->within_epsilon_gaps;
}

bool has_warnings(const RunRow& row) {
  return !row.warnings.empty();
}

/// Adds a column with the number of each group's runs that pass the test, unless no run does.
void add_count(Table& table, const char* name, const std::vector<std::pair<Key, RowList>>& groups,
               bool (*test)(const RunRow&)) {
  std::vector<std::ptrdiff_t> counts;
  for (const auto& [key, members] : groups)
    counts.push_back(std::count_if(members.begin(), members.end(),
                                   [&](const RunRow* row) { return test(*row); }));
  if (std::accumulate(counts.begin(), counts.end(), std::ptrdiff_t{0}) == 0) return;
  table.columns.push_back({name});
  for (std::size_t i = 0; i < counts.size(); ++i)
    table.rows[i].push_back(std::to_string(counts[i]));
}

class Scorer {
 public:
  explicit Scorer(const std::vector<RunRow>& rows)
      : rows_(rows), quality_name_(scoring::quality_name(row_list(rows))) {
    for (const auto& [task, members] : grouped(row_list(rows), &RunRow::task)) {
      const scoring::Reference reference(members);
      Best best{.quality = reference.quality, .loss = reference.stated_for_results()};
      for (const RunRow* row : members) {
        best.makespan = std::min(best.makespan, makespan_of(*row));
        best.loss = std::min(best.loss, best.quality.loss_of_result(*row));
      }
      best_.emplace(task, best);
    }
  }

  template <class KeyOf>
  [[nodiscard]] Table table(std::string title, const Key& key_names, const KeyOf& key_of) const {
    Table result{std::move(title)};
    for (const std::string& name : key_names) result.columns.push_back({name, false});
    for (const std::string& name :
         Key{"runs", "coverage", "proved", "makespan score", quality_name_ + " score", "mean flex",
             "makespan / sequential", "loosen median seconds"}) {
      result.columns.push_back({name});
    }
    const auto groups = grouped(row_list(rows_), key_of);
    for (const auto& [key, members] : groups) {
      Key& cells = result.rows.emplace_back(key);
      for (std::string& cell : summary(members)) cells.push_back(std::move(cell));
    }
    add_count(result, "best for these choices", groups, is_best_for_its_choices);
    add_count(result, "best but for epsilons", groups, is_best_but_for_epsilons);
    add_count(result, "with warnings", groups, has_warnings);
    return result;
  }

 private:
  struct Best {
    scoring::Quality quality;
    double makespan = HUGE_VAL;
    double loss = HUGE_VAL;
  };

  [[nodiscard]] static double makespan_of(const RunRow& row) {
    const Figures* result = scoring::scored_result_of(row);
    return result != nullptr ? result->makespan : HUGE_VAL;
  }

  [[nodiscard]] Key summary(const RowList& members) const {
    std::vector<double> seconds;
    std::size_t proved = 0;
    bool bounded = false;
    double makespan_score = 0;
    double quality_score = 0;
    double flex_sum = 0;
    double log_sum = 0;
    for (const RunRow* row : members) {
      if (!row->figures) continue;
      const Figures& figures = *row->figures;
      seconds.push_back(row->seconds);
      bounded = bounded || !figures.objective.empty();
      proved += figures.proved && figures.exact ? 1 : 0;
      const Best& best = best_.at(row->task);
      makespan_score += scoring::ipc_score(best.makespan, makespan_of(*row));
      quality_score += scoring::ipc_score(best.loss, best.quality.loss_of_result(*row));
      flex_sum += figures.flex;
      if (figures.sequential_makespan > 0)
        log_sum += std::log(figures.makespan / figures.sequential_makespan);
    }
    std::sort(seconds.begin(), seconds.end());
    const auto count = static_cast<double>(seconds.size());
    const auto mean = [&](double value) {
      return seconds.empty() ? "-" : fmt::format("{:.3f}", value);
    };
    return {std::to_string(members.size()),
            std::to_string(seconds.size()),
            bounded ? std::to_string(proved) : "-",
            scoring::score_text(makespan_score),
            scoring::score_text(quality_score),
            mean(flex_sum / std::max(count, 1.0)),
            mean(std::exp(log_sum / std::max(count, 1.0))),
            mean(seconds.empty()
                     ? 0
                     : (seconds[seconds.size() / 2] + seconds[(seconds.size() - 1) / 2]) / 2)};
  }

  const std::vector<RunRow>& rows_;
  std::string quality_name_;
  std::map<std::string, Best> best_;
};

}  // namespace

std::vector<Table> score_tables(const std::vector<RunRow>& rows) {
  const Scorer scorer(rows);
  return {scorer.table("By method", {"method"}, [](const RunRow& row) { return Key{row.method}; }),
          scorer.table("By planner", {"planner", "method"},
                       [](const RunRow& row) {
                         return Key{row.planner, row.method};
                       }),
          scorer.table("By domain", {"domain", "planner", "method"}, [](const RunRow& row) {
            return Key{row.domain, row.planner, row.method};
          })};
}

}  // namespace loosen::output
