#include "output/runs/pairings.h"

#include <cmath>

#include <fmt/format.h>

#include "output/wording.h"

namespace loosen::output::scoring {
namespace {

/// They make 28 pairs, which fill a page.
constexpr std::size_t most_entrants_in_all_pairs = 8;

void count_task(double own, double other, WinCount& count) {
  ++(is_clearly_less(own, other)   ? count.wins
     : is_clearly_less(other, own) ? count.losses
                                   : count.ties);
}

void add_cells(const WinCount& count, std::vector<std::string>& cells) {
  constexpr double least_shown = 0.001;
  const double p = count.p_value();
  cells.insert(cells.end(), {std::to_string(count.wins), std::to_string(count.ties),
                             std::to_string(count.losses),
                             p < least_shown ? "<0.001" : fmt::format("{:.3f}", p)});
}

/// On all tasks, and on those that both solve if that is another table.
std::vector<Table> tables_on(const Standings& standings, const Contest& contest) {
  Table all{"Wins and ties on " + contest.subject(),
            {{standings.compares_planners() ? "planner" : "method", false},
             {"against", false},
             {"wins"},
             {"ties"},
             {"losses"},
             {"p"}}};
  Table shared{all.title + ", where both solve the task", all.columns};
  for (const auto& [first, second] : pairs_in(standings, most_entrants_in_all_pairs)) {
    const Pairing pairing(contest.entrants[first], contest.entrants[second]);
    const std::vector names{contest.entrants[first].name, contest.entrants[second].name};
    add_cells(pairing.all, all.rows.emplace_back(names));
    add_cells(pairing.shared, shared.rows.emplace_back(names));
  }
  all.note =
      "p is that of the two-sided sign test, without the ties, and is not corrected for the number "
      "of pairs. Any difference counts, even one of epsilon gaps.";
  if (all.rows == shared.rows) return {all};
  all.note += " A task that only one of the two solves is a win for it.";
  return {all, shared};
}

std::string lead_by_coverage(const Contest& contest) {
  if (contest.leaders().size() != 1) return "";
  const std::vector<std::size_t> order = contest.by_rank();
  const Entrant& leader = contest.entrants[order.front()];
  for (const std::size_t place : std::span(order).subspan(1)) {
    const Entrant& rival = contest.entrants[place];
    if (leader.tasks_solved <= rival.tasks_solved) continue;
    const Pairing pairing(leader, rival);
    const auto& [wins, ties, losses] = pairing.shared;
    if (wins + ties + losses == 0 || ranks_of({pairing.first_score, pairing.second_score})[1] > 1)
      continue;
    return fmt::format(
        "On {}, {} leads {} by coverage alone: it solves {} to {}, and on the {} that both solve "
        "it scores {} to {}.",
        contest.subject(), leader.name, rival.name, counted(leader.tasks_solved, "task"),
        rival.tasks_solved, wins + ties + losses, score_text(pairing.first_score),
        score_text(pairing.second_score));
  }
  return "";
}

bool has_rivals(const Standings& standings) {
  return standings.compares_planners() ? standings.planners_meet() : standings.methods.size() > 1;
}

}  // namespace

double WinCount::p_value() const {
  const auto trials = static_cast<double>(wins + losses);
  double tail = 0;
  // The logarithm of the chance of exactly `count` wins.
  double chance = -trials * std::log(2);
  for (std::size_t count = 0; count <= std::min(wins, losses); ++count) {
    tail += std::exp(chance);
    chance += std::log((trials - static_cast<double>(count)) / static_cast<double>(count + 1));
  }
  return std::min(1.0, 2 * tail);
}

Pairing::Pairing(const Entrant& first, const Entrant& second) {
  for (std::size_t task = 0; task < first.values.size(); ++task) {
    if (!first.values[task] || !second.values[task]) continue;
    const double own = *first.values[task];
    const double other = *second.values[task];
    if (std::isinf(own) && std::isinf(other)) continue;
    count_task(own, other, all);
    if (std::isinf(own) || std::isinf(other)) continue;
    count_task(own, other, shared);
    first_score += first.scores[task];
    second_score += second.scores[task];
  }
}

std::vector<std::pair<std::size_t, std::size_t>> pairs_in(const Standings& standings,
                                                          std::size_t most_entrants) {
  const std::vector<std::size_t> order = standings.quality.by_rank();
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t i = 0; i < (order.size() > most_entrants ? 1 : order.size()); ++i) {
    for (std::size_t j = i + 1; j < order.size(); ++j) pairs.emplace_back(order[i], order[j]);
  }
  return pairs;
}

std::vector<Table> win_tables(const Standings& standings) {
  if (!has_rivals(standings)) return {};
  std::vector<Table> tables = tables_on(standings, standings.quality);
  std::ranges::move(tables_on(standings, standings.makespan), std::back_inserter(tables));
  return tables;
}

std::vector<std::string> leads_by_coverage(const Standings& standings) {
  if (!has_rivals(standings)) return {};
  std::vector<std::string> notes{lead_by_coverage(standings.quality),
                                 lead_by_coverage(standings.makespan)};
  std::erase(notes, "");
  return notes;
}

}  // namespace loosen::output::scoring
