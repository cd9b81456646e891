// Runs a tree of `loosen --format bt` in BehaviorTree.CPP 4. Each step only lets its planned
// duration pass; put your robot's calls in their place.
#include <chrono>
#include <exception>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <string>

#include <behaviortree_cpp/bt_factory.h>

namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

struct Progress {
  Clock::time_point began;
  std::size_t ticks = 0;

  [[nodiscard]] double seconds() const { return Seconds(Clock::now() - began).count(); }
};

class PlanStep : public BT::StatefulActionNode {
 public:
  PlanStep(const std::string& name, const BT::NodeConfig& config, const Progress* progress)
      : StatefulActionNode(name, config), progress_(progress) {}

  // NOLINTNEXTLINE(readability-identifier-naming): the library asks for this name.
  static BT::PortsList providedPorts() {
    return {BT::InputPort<unsigned>("step"), BT::InputPort<std::string>("action"),
            BT::InputPort<std::string>("arguments"), BT::InputPort<double>("duration")};
  }

  BT::NodeStatus onStart() override {
    end_ = progress_->seconds() + getInput<double>("duration").value();
    print("start");
    return BT::NodeStatus::RUNNING;
  }

  BT::NodeStatus onRunning() override {
    if (progress_->seconds() < end_) return BT::NodeStatus::RUNNING;
    print("end");
    return BT::NodeStatus::SUCCESS;
  }

  void onHalted() override { print("halt"); }

 private:
  void print(const char* event) const {
    std::cout << std::fixed << std::setprecision(6) << progress_->seconds() << " tick "
              << progress_->ticks << ' ' << event << ' ' << getInput<unsigned>("step").value()
              << ' ' << getInput<std::string>("action").value() << ' '
              << getInput<std::string>("arguments").value_or("") << std::endl;
  }

  const Progress* progress_;
  double end_ = 0;
};

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "Usage: run_tree TREE.xml\n";
    return 2;
  }
  Progress progress;
  BT::BehaviorTreeFactory factory;
  factory.registerNodeType<PlanStep>("PlanStep", static_cast<const Progress*>(&progress));
  BT::Tree tree = factory.createTreeFromFile(std::filesystem::absolute(argv[1]));

  progress.began = Clock::now();
  BT::NodeStatus status = tree.tickOnce();
  for (; status == BT::NodeStatus::RUNNING; status = tree.tickOnce()) {
    tree.sleep(std::chrono::milliseconds(1));
    ++progress.ticks;
  }
  return status == BT::NodeStatus::SUCCESS ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "run_tree: " << error.what() << '\n';
  return 2;
}
