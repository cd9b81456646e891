#include "support/program.h"

#include <array>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <system_error>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace loosen::testing {

namespace fs = std::filesystem;

Workspace::Workspace() {
  std::string name = (fs::temp_directory_path() / "loosen-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("no scratch folder");
  folder_ = name;
  fs::copy(LOOSEN_SOURCE "/examples/toy-car", folder_);
}

Workspace::~Workspace() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

Outcome Workspace::run(const std::string& script) const {
  std::array<std::string, 5> words{
      "sh", "-c",
      "cd \"$0\" && PATH=\"$1:$PATH\" TOY='domain.pddl problem.pddl plan.txt'; exec </dev/null >.out 2>.err\n" + script,
      folder_.string(), fs::path(LOOSEN_PROGRAM).parent_path().string()};
  std::array<char*, 6> arguments{};
  for (std::size_t i = 0; i < words.size(); ++i) arguments.at(i) = words.at(i).data();
  pid_t child = 0;
  int status = 0;
  if (posix_spawnp(&child, "sh", nullptr, nullptr, arguments.data(), environ) != 0 || waitpid(child, &status, 0) < 0) {
    throw std::runtime_error("no shell");
  }
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".err")};
}

void Workspace::write(const std::string& name, const std::string& text) const {
  fs::create_directories((folder_ / name).parent_path());
  std::ofstream(folder_ / name, std::ios::binary) << text;
}

std::string Workspace::read(const std::string& name) const {
  std::ostringstream text;
  text << std::ifstream(folder_ / name, std::ios::binary).rdbuf();
  return text.str();
}

}  // namespace loosen::testing
