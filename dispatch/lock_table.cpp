#include "dispatch/lock_table.h"

#include <map>

#include "loosen/invariant.h"

namespace loosen::dispatch {

LockTable::LockTable(const Playbook& playbook)
    : playbook_(playbook), holdings_(playbook.locks.count), queue_of_(playbook.ranks.size()) {
  std::map<std::vector<std::pair<LockId, Mode>>, std::uint32_t> by_claims;
  for (const Point point : Ids<Point>(queue_of_.size())) {
    std::vector<std::pair<LockId, Mode>> claims;
    for (const Claim& claim : playbook.locks.claims[point])
      claims.emplace_back(claim.lock, claim.mode);
    queue_of_[point] = by_claims.try_emplace(std::move(claims), by_claims.size()).first->second;
  }
  queues_.resize(by_claims.size());
}

void LockTable::list(const Queue& queue) {
  if (queue.waiters.empty()) return;
  by_rank_.emplace(queue.claim.lock, queue.waiters.top(), queue.claim.mode);
  by_mode_.emplace(queue.claim.lock, queue.claim.mode, queue.waiters.top());
}

void LockTable::unlist(const Queue& queue) {
  if (queue.waiters.empty()) return;
  by_rank_.erase({queue.claim.lock, queue.waiters.top(), queue.claim.mode});
  by_mode_.erase({queue.claim.lock, queue.claim.mode, queue.waiters.top()});
}

bool LockTable::park_if_locked_out(Point point) {
  for (const Claim& claim : playbook_.locks.claims[point]) {
    const Holding& holding = holdings_[claim.lock];
    if (holding.shares == 0 || !clash(holding.mode, claim.mode)) continue;
    Queue& queue = queues_[queue_of_[point]];
    unlist(queue);
    queue.waiters.push(playbook_.ranks[point]);
    queue.claim = claim;
    list(queue);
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
  const Point point = playbook_.ranked[std::get<Rank>(*first)];
  Queue& queue = queues_[queue_of_[point]];
  unlist(queue);
  queue.waiters.pop();
  list(queue);
  return point;
}

}  // namespace loosen::dispatch
