cmake_minimum_required(VERSION 3.21)
project(run_tree LANGUAGES CXX)

# This is the name of version 4, whose package states no version.
find_package(behaviortree_cpp REQUIRED)

add_executable(run_tree run_tree.cpp)
target_compile_features(run_tree PRIVATE cxx_std_17)
target_link_libraries(run_tree PRIVATE BT::behaviortree_cpp)
