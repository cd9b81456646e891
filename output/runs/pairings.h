#pragma once

#include "output/runs/standings.h"

/// One entrant against another, task by task.
namespace loosen::output::scoring {

struct WinCount {
  std::size_t wins = 0;
  std::size_t ties = 0;
  std::size_t losses = 0;

  /// Of the two-sided sign test: the chance of a split at least this uneven, if each task that is
  /// no tie went either way with equal chance.
  [[nodiscard]] double p_value() const;
};

struct Pairing {
  Pairing(const Entrant& first, const Entrant& second);

  /// On the tasks that both have entered and either has solved, and on those that both have solved.
  WinCount all;
  WinCount shared;
  /// The sums of their scores on the latter.
  double first_score = 0;
  double second_score = 0;
};

/// Pairs of entrants, the better on quality first: all of them, or if there are more than
/// `most_entrants` the best against each other one.
[[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> pairs_in(const Standings& standings,
                                                                        std::size_t most_entrants);

/// For the quality and for the makespan; none if nobody competes.
[[nodiscard]] std::vector<Table> win_tables(const Standings& standings);

/// A sentence for each contest whose leader would not lead on the tasks that a rival solves too.
[[nodiscard]] std::vector<std::string> leads_by_coverage(const Standings& standings);

}  // namespace loosen::output::scoring
