#include "job.h"

#include <condition_variable>
#include <csignal>
#include <mutex>
#include <thread>
#include <tuple>
#include <utility>

namespace loosen::python {
namespace {

/// Leaves a call whose caller is gone. It is no `Error`, since the library recovers from those.
struct Abandoned : std::exception {};

/// A thread inherits the mask. A signal that it took would not wake the thread that can handle it.
class BlockedSignals {
 public:
  BlockedSignals() {
    sigset_t blocked;
    sigfillset(&blocked);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) sigdelset(&blocked, fault);
    pthread_sigmask(SIG_BLOCK, &blocked, &before_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

auto fields_of(const Progress& progress) {
  return std::tuple(progress.objective, progress.best, progress.lower_bound);
}

}  // namespace

struct Job::Mailbox {
  std::atomic<bool> interrupt = false;

  /// These have one writer. The caller reads the last two once `news.is_done`.
  std::optional<Progress> last_progress;
  std::optional<Outcome> outcome;
  std::exception_ptr error;

  /// Guards all that follows.
  std::mutex mutex;
  std::condition_variable changed;
  Mail news;
  std::optional<std::vector<std::optional<Time>>> answer;
  bool is_abandoned = false;

  template <class Change>
  void post(const Change& change) {
    {
      const std::lock_guard lock(mutex);
      change();
    }
    changed.notify_all();
  }

  void post_progress(const Progress& progress) {
    if (last_progress && fields_of(*last_progress) == fields_of(progress)) return;
    last_progress = progress;
    post([&] { news.progress = progress; });
  }

  std::vector<std::optional<Time>> ask(const std::vector<std::string>& actions) {
    post([&] { news.question = actions; });
    std::unique_lock lock(mutex);
    changed.wait(lock, [&] { return answer || is_abandoned; });
    if (!answer) throw Abandoned();
    return *std::exchange(answer, std::nullopt);
  }

  void begin_search() {
    const std::lock_guard lock(mutex);
    if (is_abandoned) throw Abandoned();
    news.has_plan = true;
  }

  /// The call's options, with callbacks that post news.
  Options connected(const Call& call, std::optional<Plan>& loaded) {
    Options options = options_of(call);
    options.interrupt = &interrupt;
    options.may_detach_threads = true;
    options.on_warning = [&](const Warning& warning) {
      post([&] { news.warnings.push_back(warning); });
    };
    if (call.reports_progress)
      options.on_progress = [&](const Progress& progress) { post_progress(progress); };
    options.on_loaded = [&](const Plan& plan) {
      loaded = plan;
      begin_search();
    };
    options.on_diagnosed = [&](const std::vector<std::string>& /*faults*/) { begin_search(); };
    if (call.asks_durations)
      options.durations_of = [&](const std::vector<std::string>& actions) { return ask(actions); };
    return options;
  }

  void work(const Call& call) {
    // Freeing a large plan takes a tenth of the call, so that is left until the caller has gone on.
    std::optional<Plan> loaded;
    try {
      outcome = run(call, connected(call, loaded));
    } catch (const std::exception&) {
      error = std::current_exception();
    }
    post([&] { news.is_done = true; });
  }
};

Job::Job(Call call) : mailbox_(std::make_shared<Mailbox>()) {
  const BlockedSignals blocked;
  std::thread(&Mailbox::work, mailbox_, std::move(call)).detach();
}

Mail Job::wait(Seconds patience) {
  Mail& news = mailbox_->news;
  std::unique_lock lock(mailbox_->mutex);
  mailbox_->changed.wait_for(lock, patience, [&] {
    return news.is_done || news.progress || !news.warnings.empty() || !news.question.empty();
  });
  // A question stands until it is answered: Ctrl-C may come while the caller works on it.
  return std::exchange(
      news, {.question = news.question, .has_plan = news.has_plan, .is_done = news.is_done});
}

void Job::answer(std::vector<std::optional<Time>> durations) {
  mailbox_->post([&] {
    mailbox_->news.question.clear();
    mailbox_->answer = std::move(durations);
  });
}

void Job::stop() {
  mailbox_->interrupt = true;
}

void Job::abandon() {
  stop();
  mailbox_->post([&] { mailbox_->is_abandoned = true; });
}

Outcome Job::take_outcome() {
  const std::lock_guard lock(mailbox_->mutex);
  if (!mailbox_->news.is_done) throw std::logic_error("the job is not done");
  if (mailbox_->error) std::rethrow_exception(mailbox_->error);
  return std::exchange(mailbox_->outcome, std::nullopt).value();
}

}  // namespace loosen::python
