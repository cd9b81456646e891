#include "loosen/postprocess/methods.h"

#include <array>

#include "loosen/postprocess/dppl.h"
#include "loosen/postprocess/prf.h"

namespace loosen {
namespace {

template <ParallelPlan (*Deorder)(const ParallelPlan&)>
Solution then_schedule(const ParallelPlan& plan, const SearchOptions& /*options*/) {
  const ParallelPlan result = Deorder(plan);
  return {result, schedule_dppl(result)};
}

constexpr std::array table{
    Method{"prf", "deorder", {}, "orders just the steps that must not overlap", then_schedule<deorder_prf>},
};

}  // namespace

std::span<const Method> methods() {
  return table;
}

const Method* find_method(std::string_view name) {
  const auto* found =
      std::find_if(table.begin(), table.end(), [&](const Method& method) { return method.name == name; });
  return found == table.end() ? nullptr : found;
}

}  // namespace loosen
