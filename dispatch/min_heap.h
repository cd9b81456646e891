#pragma once

#include <functional>
#include <queue>
#include <vector>

namespace loosen::dispatch {

template <class T>
using MinHeap = std::priority_queue<T, std::vector<T>, std::greater<>>;

template <class T>
T take_least(MinHeap<T>& heap) {
  const T least = heap.top();
  heap.pop();
  return least;
}

}  // namespace loosen::dispatch
