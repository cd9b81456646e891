#include "core/locks.h"

#include <map>

namespace loosen {
namespace {

/// A step or a block, with those of its steps that are in one rivalry.
struct Contender {
  Mode mode = Mode::exclusive;
  std::vector<StepId> steps;
};

/// By the point at which each begins.
using Contenders = std::map<Point, Contender>;

void enter(Accessor rival, Point beginning, Contenders& contenders) {
  Contender& contender = contenders.try_emplace(beginning, Contender{rival.mode}).first->second;
  if (contender.mode != rival.mode) contender.mode = Mode::exclusive;
  contender.steps.push_back(rival.step);
}

/// By the block whose children they are.
std::map<BlockTree::Node, Contenders> contenders_of(const Rivalry& rivalry,
                                                    const StartRules& rules) {
  std::map<BlockTree::Node, Contenders> levels;
  for (const Accessor rival : rivalry.rivals) {
    if (!rules.blocks || !rivalry.is_of_domain) {
      enter(rival, start_of(rival.step), levels[0]);
      continue;
    }
    const BlockTree& tree = *rules.blocks;
    for (BlockTree::Node node = rival.step; node != tree.root(); node = tree.parent(node))
      enter(rival, rules.beginning_of(node), levels[tree.parent(node)]);
  }
  return levels;
}

bool needs_lock(const Contenders& contenders) {
  const Mode first = contenders.begin()->second.mode;
  return std::any_of(std::next(contenders.begin()), contenders.end(),
                     [&](const auto& entry) { return clash(first, entry.second.mode); });
}

}  // namespace

Locks locks_of(const StartRules& rules) {
  Locks locks;
  std::vector<std::pair<Point, Claim>> claims;
  std::vector<std::pair<StepId, Share>> shares;
  for (const Rivalry& rivalry : rules.rivalries) {
    if (!rivalry.is_open) continue;
    for (const auto& [block, contenders] : contenders_of(rivalry, rules)) {
      if (!needs_lock(contenders)) continue;
      const LockId lock(locks.count++);
      for (const auto& [taker, contender] : contenders) {
        const auto count = static_cast<std::uint32_t>(contender.steps.size());
        claims.emplace_back(taker, Claim{lock, contender.mode, count});
        for (const StepId step : contender.steps)
          shares.emplace_back(step, Share{lock, contender.mode, taker});
      }
    }
  }
  locks.claims = Lists<Claim>(rules.planned.size(), [&](const auto& emit) {
    for (const auto& [taker, claim] : claims) emit(taker, claim);
  });
  locks.shares = Lists<Share>(rules.steps(), [&](const auto& emit) {
    for (const auto& [step, share] : shares) emit(step, share);
  });
  return locks;
}

}  // namespace loosen
