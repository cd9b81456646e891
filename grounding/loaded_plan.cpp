#include "grounding/loaded_plan.h"

#include "grounding/check/reporting.h"
#include "grounding/load/loading.h"

namespace loosen::grounding {

LoadedPlan::LoadedPlan(InputPlan input)
    : input_(std::make_shared<const InputPlan>(std::move(input))) {}

LoadedPlan LoadedPlan::load(const parser::Source& domain, const parser::Source& problem,
                            const parser::Source& plan, LoadOptions options) {
  return LoadedPlan(with_freed_updates(load_input(domain, problem, plan, std::move(options))));
}

const ParallelPlan& LoadedPlan::plan() const {
  if (input_->classical() == nullptr) throw std::logic_error("a temporal plan has no PCT form");
  return input_->classical()->plan;
}

const TemporalPlan* LoadedPlan::temporal() const {
  return input_->temporal();
}

Report LoadedPlan::report(const Solution& solution, std::string method, Detail detail) const {
  return checked_report(*input_, solution, std::move(method), detail, Author::caller);
}

Report LoadedPlan::report(const TemporalSolution& solution, std::string method,
                          Detail detail) const {
  return checked_report(*input_, solution, std::move(method), detail, Author::caller);
}

}  // namespace loosen::grounding
