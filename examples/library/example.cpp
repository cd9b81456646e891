#include <iostream>

#include <loosen/grounding/loaded_plan.h>
#include <loosen/output/formats.h>
#include <loosen/postprocess/methods.h>
#include <loosen/postprocess/prf.h>

namespace {

void from_code() {
  using namespace loosen;
  Task task;
  const Literal hot = positive(task.add_atom("(hot)"));
  const Literal mixed = positive(task.add_atom("(mixed)"));
  const Literal baked = positive(task.add_atom("(baked)"));
  task.add_step(gt_step("(preheat)", {}, {hot}, to_time(10)));
  task.add_step(gt_step("(mix)", {}, {mixed}, to_time(7.5)));
  task.add_step(gt_step("(bake)", {hot, mixed}, {baked}, to_time(30)));
  task.goal = {baked};
  const ParallelPlan result = deorder_prf(sequential_plan(task));
  std::cout << result.order.ordered_pairs() << " ordered pairs\n";
}

void from_files(const char* domain, const char* problem, const char* plan) {
  using loosen::parser::Source;
  const auto input =
      loosen::grounding::LoadedPlan::load(Source::read(domain), Source::read(problem), Source::read(plan));
  const loosen::Solution solution = loosen::find_method("prf")->run(input.plan(), {});
  std::cout << loosen::output::to_timed_plan(input.report(solution, "prf"));
}

}  // namespace

int main(int argc, char** argv) {
  try {
    from_code();
    if (argc == 4) from_files(argv[1], argv[2], argv[3]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
