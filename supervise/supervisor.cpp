#include "supervise/supervisor.h"

#include "supervise/journal.h"

namespace loosen {

Supervisor::Supervisor(const Inputs& inputs, const Options& options)
    : run_(std::make_unique<supervise::Run>(
          std::make_shared<const supervise::Mission>(inputs, options))),
      journal_(std::make_unique<supervise::Journal>(inputs, run_->mission())) {}
Supervisor::Supervisor(Supervisor&& other) noexcept = default;
Supervisor& Supervisor::operator=(Supervisor&& other) noexcept = default;
Supervisor::~Supervisor() = default;

Reply Supervisor::update(const News& news) {
  return journal_->update(*run_, news);
}

std::string Supervisor::take_journal() {
  return std::exchange(journal_->lines, {});
}

Reply Supervisor::resume(const Source& journal) {
  if (!run_->mission().options.keeps_journal)
    throw InvalidOption("only a supervisor that keeps a journal can resume from one");
  return journal_->play(*run_, journal);
}

const Result& Supervisor::result() const {
  return run_->mission().first_leg->report;
}

std::size_t Supervisor::size() const {
  return run_->course().size();
}

const ReportStep& Supervisor::step(StepId step) const {
  return run_->course().step(step);
}

StepStatus Supervisor::status(StepId step) const {
  return run_->course().records.at(step).status;
}

bool Supervisor::has_missed(StepId step) const {
  return run_->course().records.at(step).has_missed;
}

Time Supervisor::time() const {
  return run_->now();
}

std::vector<std::string> Supervisor::goals_lost() const {
  return run_->goals().lost();
}

std::string Supervisor::snapshot() {
  return run_->snapshot();
}

}  // namespace loosen
