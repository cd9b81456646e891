cmake_minimum_required(VERSION 3.21)
project(loosen_example LANGUAGES CXX)

if(LOOSEN_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(loosen GIT_REPOSITORY ${LOOSEN_GIT_URL} GIT_TAG ${LOOSEN_GIT_TAG})
  FetchContent_MakeAvailable(loosen)
elseif(NOT TARGET loosen::loosen)
  find_package(loosen 2.0 REQUIRED)
endif()

add_executable(loosen_example example.cpp)
target_link_libraries(loosen_example PRIVATE loosen::loosen)
