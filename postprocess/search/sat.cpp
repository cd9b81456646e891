#include "postprocess/search/sat.h"

#include <future>
#include <system_error>
#include <thread>

#include <cadical.hpp>

namespace loosen::search {

struct Sat::Engine : CaDiCaL::Terminator {
  bool terminate() override { return abandoned || (bounds != nullptr && bounds->should_stop()); }

  /// Null once the engine runs on a thread that may outlive the search.
  const Bounds* bounds = nullptr;
  std::atomic<bool> abandoned{false};
  CaDiCaL::Solver solver;
};

Sat::Sat(const Bounds& bounds, Calls calls) : bounds_(bounds), engine_(std::make_shared<Engine>()) {
  engine_->bounds = &bounds;
  CaDiCaL::Solver& solver = engine_->solver;
  solver.set("quiet", 1);
  // These passes would start again at every call, and the calls are many and short.
  solver.set("lucky", 0);
  solver.set("walk", 0);
  if (calls == Calls::many_and_short) solver.set("inprocessing", 0);
  // From CaDiCaL 2.2, bounded variable addition takes variables that `fresh` would give out later,
  // and 3.0.0 has it on and aborts at the first undeclared one. Older versions ignore the name.
  solver.set("factor", 0);
  solver.set("profile", 0);
  solver.set("phase", 0);
  solver.set("seed", static_cast<int>(bounds.options().seed % 1'000'000'000));
  solver.connect_terminator(engine_.get());
  solver.add(yes);
  solver.add(0);
}

Sat::~Sat() {
  if (!works_aside() || !bounds_.should_stop()) return;
  try {
    std::thread([engine = std::move(engine_)] {}).detach();
  } catch (const std::system_error&) {
    // Without a thread, the engine is freed here.
  }
}

bool Sat::works_aside() const {
  return clauses_ >= tuning::sat::clauses_slow_to_stop && bounds_.options().may_detach_threads;
}

int Sat::solve_aside() {
  engine_->bounds = nullptr;
  std::packaged_task<int()> task([engine = engine_] { return engine->solver.solve(); });
  std::future<int> status = task.get_future();
  std::thread(std::move(task)).detach();
  const std::chrono::milliseconds pause(tuning::sat::milliseconds_between_stop_checks);
  while (status.wait_for(pause) != std::future_status::ready) {
    if (!bounds_.should_stop()) continue;
    engine_->abandoned = true;
    return 0;
  }
  return status.get();
}

void Sat::add(std::span<const Lit> clause) {
  if (engine_->abandoned || std::find(clause.begin(), clause.end(), yes) != clause.end()) return;
  for (const Lit lit : clause) {
    if (lit != no) engine_->solver.add(lit);
  }
  engine_->solver.add(0);
  clauses_ += 1 + clause.size() / tuning::sat::literals_a_clause;
}

void Sat::at_most_one(std::vector<Lit> lits) {
  constexpr std::size_t group = tuning::sat::pairwise_group;
  std::erase(lits, no);
  const auto pairwise = [&](std::size_t first) {
    for (std::size_t i = first; i < lits.size(); ++i) {
      for (std::size_t j = first; j < i; ++j) add({-lits[i], -lits[j]});
    }
  };
  // A few at a time, with a new variable that stands for all the rest.
  while (lits.size() > group + 2) {
    const Lit any = fresh();
    pairwise(lits.size() - group);
    for (std::size_t i = 0; i < group; ++i, lits.pop_back()) add({-lits.back(), any});
    lits.push_back(any);
  }
  pairwise(0);
}

std::vector<Lit> Sat::count(std::span<const Lit> lits, std::size_t limit) {
  if (lits.size() < 2) return {lits.begin(), lits.end()};
  const std::vector<Lit> left = count(lits.first(lits.size() / 2), limit);
  const std::vector<Lit> right = count(lits.subspan(lits.size() / 2), limit);
  std::vector<Lit> sum(std::min(limit, lits.size()));
  for (Lit& lit : sum) lit = fresh();
  for (std::size_t i = 0; i <= left.size(); ++i) {
    for (std::size_t j = i == 0 ? 1 : 0; j <= right.size() && i + j <= sum.size(); ++j) {
      const Lit left_has_i = i == 0 ? yes : left[i - 1];
      const Lit right_has_j = j == 0 ? yes : right[j - 1];
      add({-left_has_i, -right_has_j, sum[i + j - 1]});
    }
  }
  return sum;
}

void Sat::prefer(Lit lit) {
  if (lit != yes && lit != no && !engine_->abandoned) engine_->solver.phase(lit);
}

void Sat::keep(Lit lit) {
  if (!engine_->abandoned) engine_->solver.freeze(lit);
}

Sat::Answer Sat::solve(int conflicts, std::span<const Lit> assumptions, int decisions) {
  constexpr int satisfiable = 10;
  constexpr int unsatisfiable = 20;
  if (bounds_.should_stop()) return Answer::unknown;
  for (const Lit lit : assumptions) engine_->solver.assume(lit);
  engine_->solver.limit("conflicts", conflicts);
  engine_->solver.limit("decisions", decisions);
  const int status = works_aside() ? solve_aside() : engine_->solver.solve();
  if (status == satisfiable) return Answer::satisfiable;
  return status == unsatisfiable ? Answer::unsatisfiable : Answer::unknown;
}

bool Sat::is_true(Lit lit) const {
  return (engine_->solver.val(std::abs(lit)) > 0) == (lit > 0);
}

std::optional<bool> Sat::fixed(Lit lit) const {
  const int sign = engine_->abandoned ? 0 : engine_->solver.fixed(lit);
  return sign == 0 ? std::nullopt : std::optional(sign > 0);
}

bool Sat::failed(Lit lit) const {
  return engine_->solver.failed(lit);
}

}  // namespace loosen::search
