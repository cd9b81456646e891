#include "cli/bench/job.h"

#include <cstring>
#include <tuple>

#include "cli/bench/build_id.h"
#include "cli/exit_code.h"
#include "loosen/invariant.h"
#include "output/runs/quality.h"
#include "output/wording.h"
#include "parser/encoding.h"
#include "parser/words.h"

namespace loosen::cli::bench {
namespace {

using output::RunRow;

/// Enough for the place and the cause, in a table's cell.
constexpr std::size_t most_message_bytes = 300;

std::string shortened(const std::string& message) {
  std::size_t length = std::min(message.size(), most_message_bytes);
  while (length > 0 && length < message.size() && parser::continues_character(message[length]))
    --length;
  return std::string(parser::trim(output::one_line(message.substr(0, length))));
}

/// The planner has failed, as opposed to loosen.
bool is_rejected(const RunRow& check) {
  return check.status == "invalid" || check.status == "no-plan";
}

/// The first of the best. A valid plan goes before one without a verdict, and that before the rest.
std::size_t best_plan(const std::vector<RunRow>& checks) {
  LOOSEN_ASSERT(!checks.empty());
  const output::scoring::Quality quality(output::row_list(checks));
  const auto best = std::ranges::min_element(checks, {}, [&](const RunRow& check) {
    return std::tuple(is_rejected(check), !check.input, quality.loss_of_plan(check));
  });
  return best - checks.begin();
}

}  // namespace

Job::Job(const Run& run, const JobSetting& setting) : run_(&run), setting_(&setting) {
  start(Role::check, 0);
}

void Job::kill_if_late() {
  if (seconds_left() >= 0) return;
  process_->kill();
  is_killed_ = true;
}

bool Job::advance() {
  if (process_->read()) return false;
  RunRow row = finish_process();
  if (role_ == Role::check) return after_check(std::move(row));
  if (role_ == Role::method) return after_method(std::move(row));
  after_measure(std::move(row));
  return true;
}

void Job::start(Role role, std::size_t plan) {
  std::vector<std::string> words = run_->arguments;
  if (plan > 0) std::ranges::replace(words, run_->plans.front(), run_->plans.at(plan));
  words.insert(words.begin(), {setting_->name, flag_of(role)});
  words.insert(words.end(),
               {"--quiet", "--format", "json", "--output", setting_->folder->result_path(*run_)});
  Limits limits = setting_->limits;
  if (role != Role::method) {
    limits.seconds = std::max(limits.seconds, least_check_seconds);
    limits.megabytes = std::max(limits.megabytes, default_megabytes);
  }
  role_ = role;
  most_seconds_ = limits.seconds;
  is_killed_ = false;
  process_ = std::make_unique<Process>(setting_->program, std::move(words), limits.megabytes);
}

Verdict Job::verdict_of(const Process::Ending& ending) const {
  const std::string& said = process_->output();
  const std::optional<Verdict> sent = received_verdict(said);
  if (sent && sent->failure.code != ExitCode::success) return *sent;
  if (ending.signal != 0 && is_killed_)
    return {{.status = "timeout",
             .message = "killed after " + output::number_text(most_seconds_) + " s"}};
  if (ending.signal != 0) return {{.status = "crash", .message = strsignal(ending.signal)}};
  return sent.value_or(Verdict{{.status = "crash", .message = said}});
}

RunRow Job::finish_process() {
  const double seconds = process_->seconds();
  const Process::Ending ending = process_->wait();
  const Verdict verdict = verdict_of(ending);
  // A full disk is no fault of the run, and must not be stored as one.
  if (verdict.failure.status == unwritable) throw CannotWrite(verdict.failure.message);
  const bool is_method = role_ == Role::method;
  if (Console& console = *setting_->console; is_method && console.hides_warnings()) {
    for (const std::string& warning : verdict.urgent_warnings) console.warn(warning, true);
  }
  const bool has_result = is_method && ending.code == 0 && ending.signal == 0;
  RunRow row = has_result ? setting_->folder->read_result(*run_)
                          : RunRow{.status = verdict.failure.status,
                                   .message = shortened(verdict.failure.message),
                                   .figures = verdict.figures,
                                   .warnings = verdict.warnings,
                                   .input = verdict.input};
  row.seconds = seconds;
  row.megabytes = ending.megabytes;
  row.build = this_build();
  return row;
}

bool Job::after_check(RunRow check) {
  checks_.push_back(std::move(check));
  if (checks_.size() < run_->plans.size()) {
    start(Role::check, checks_.size());
    return false;
  }
  chosen_ = best_plan(checks_);
  if (is_rejected(checks_[chosen_])) {
    outcome_ = checks_[chosen_];
    return true;
  }
  start(is_only_measured() ? Role::measure : Role::method, chosen_);
  return false;
}

void Job::set_outcome(RunRow outcome) {
  outcome_ = std::move(outcome);
  for (std::size_t plan = 0; plan < checks_.size(); ++plan) {
    if (plan != chosen_ && !checks_[plan].input)
      outcome_.warnings.push_back(run_->plans[plan] + " does not count: " + checks_[plan].message);
  }
}

bool Job::after_method(RunRow outcome) {
  set_outcome(std::move(outcome));
  // Without a check, what the result shows of its input has to do.
  std::optional<output::InputFigures> checked = checks_[chosen_].input;
  if (!checked) return true;
  if (outcome_.input) {
    checked->makespan = outcome_.input->makespan;
    if (differs(outcome_.input->metric.value_or(0), checked->metric.value_or(0)))
      checked->has_metric_of_run = false;
  }
  outcome_.input = checked;
  if (outcome_.figures) return true;
  start(Role::measure, chosen_);
  return false;
}

void Job::after_measure(RunRow measured) {
  const std::optional<output::Figures> figures = measured.figures;
  if (is_only_measured()) {
    set_outcome(std::move(measured));
    outcome_.input = checks_[chosen_].input;
    // The plan is valid, so it can only have broken a rule of the run.
    if (outcome_.status == "invalid" && outcome_.input) outcome_.status = "no-schedule";
    if (figures) outcome_.status = "ok";
    if (outcome_.figures && outcome_.input) outcome_.figures->metric = outcome_.input->metric;
    if (outcome_.status.empty()) {
      outcome_.status = "error";
      outcome_.message = "a pipe cannot be read both to check the plan and to measure it";
    }
  }
  if (figures && outcome_.input) outcome_.input->makespan = figures->makespan;
}

}  // namespace loosen::cli::bench
