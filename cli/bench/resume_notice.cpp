#include "cli/bench/resume_notice.h"

#include <algorithm>
#include <atomic>
#include <cctype>
#include <cstring>

#include <unistd.h>

#include "output/escape.h"

namespace loosen::cli::bench {
namespace {

/// Made beforehand, since a handler must not allocate.
std::atomic<const char*> resume_text{""};

void print_resume_text(int signal) {
  const char* text = resume_text.exchange("");
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text, std::strlen(text));
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

/// Quoted only if a shell would read it otherwise.
std::string typed_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("_-./").find(c) != std::string_view::npos;
  };
  return std::ranges::all_of(word, is_plain) ? word : output::shell_word(word);
}

/// The folder holds the experiment, so neither the manifest nor its options are needed again.
std::string how_to_resume(const Arguments& arguments) {
  const std::string folder = arguments.text("output").value_or("");
  std::string command =
      "  loosen bench -o " + typed_word(folder.starts_with('-') ? "./" + folder : folder);
  if (arguments.has("slurm")) {
    return "\nStopped waiting; the Slurm jobs go on. Once they end, write the reports with:\n" +
           command + " --merge\n";
  }
  for (const std::string name : {"shard", "jobs"}) {
    if (const auto value = arguments.text(name)) command += " --" + name + " " + typed_word(*value);
  }
  return "\nStopped. The finished runs are kept; to resume:\n" + command + "\n";
}

}  // namespace

ResumeNotice::ResumeNotice(const Arguments& arguments) : text_(how_to_resume(arguments)) {
  resume_text = text_.c_str();
  struct sigaction action {};
  action.sa_handler = print_resume_text;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    sigaction(signals.at(i), nullptr, &previous_.at(i));
    // A script's background job ignores Ctrl-C, and should go on.
    if (previous_.at(i).sa_handler != SIG_IGN) sigaction(signals.at(i), &action, nullptr);
  }
}

ResumeNotice::~ResumeNotice() {
  for (std::size_t i = 0; i < signals.size(); ++i)
    sigaction(signals.at(i), &previous_.at(i), nullptr);
  resume_text = "";
}

}  // namespace loosen::cli::bench
