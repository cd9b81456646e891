#include "loosen/dispatch/lock_table.h"

#include "loosen/core/invariant.h"

namespace loosen::dispatch {

bool LockTable::park_if_locked_out(Point point) {
  for (const Claim& claim : playbook_.locks.claims[point]) {
    const Holding& holding = holdings_[claim.lock];
    if (holding.shares == 0 || !clash(holding.mode, claim.mode)) continue;
    by_rank_.emplace(claim.lock, playbook_.ranks[point], claim.mode);
    by_mode_.emplace(claim.lock, claim.mode, playbook_.ranks[point]);
    return true;
  }
  return false;
}

void LockTable::take(Point point) {
  for (const Claim& claim : playbook_.locks.claims[point]) {
    Holding& holding = holdings_[claim.lock];
    LOOSEN_ASSERT(holding.shares == 0 || !clash(holding.mode, claim.mode));
    holding = {holding.shares + claim.shares, claim.mode};
  }
}

bool LockTable::give_back(LockId lock) {
  LOOSEN_ASSERT(holdings_[lock].shares > 0);
  return --holdings_[lock].shares == 0;
}

std::optional<Point> LockTable::next_waiter(LockId lock) {
  Mode mode = holdings_[lock].mode;
  if (holdings_[lock].shares == 0) {
    const auto first = by_rank_.lower_bound({lock, Rank(0), Mode::exclusive});
    if (first == by_rank_.end() || std::get<LockId>(*first) != lock) return std::nullopt;
    mode = std::get<Mode>(*first);
  } else if (mode == Mode::exclusive) {
    return std::nullopt;
  }
  const auto first = by_mode_.lower_bound({lock, mode, Rank(0)});
  if (first == by_mode_.end() || std::get<LockId>(*first) != lock || std::get<Mode>(*first) != mode)
    return std::nullopt;
  const Rank rank = std::get<Rank>(*first);
  by_mode_.erase(first);
  by_rank_.erase({lock, rank, mode});
  return playbook_.ranked[rank];
}

}  // namespace loosen::dispatch
