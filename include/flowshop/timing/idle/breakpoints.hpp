#pragma once

#include <boost/heap/priority_queue.hpp>
#include <cstddef>
#include <span>
#include <vector>

#include <flowshop/model/types.hpp>

namespace flowshop::detail {

/// A term `slope * max(0, at - t)` of a falling convex function of t.
template <class Cost>
struct breakpoint {
  ticks at = 0;
  Cost slope = 0;

  friend bool operator<(const breakpoint& a, const breakpoint& b) {
    return a.at < b.at || (a.at == b.at && a.slope < b.slope);
  }
};

/// Breakpoints with the latest on top, in O(log n) a change: for whole sequences of any length.
template <class Cost>
class breakpoint_heap {
 public:
  explicit breakpoint_heap(std::size_t jobs) { heap_.reserve(jobs + 1); }

  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] const breakpoint<Cost>& top() const { return heap_.top(); }
  void clear() { heap_.clear(); }
  void pop() { heap_.pop(); }
  void push(const breakpoint<Cost>& point) { heap_.push(point); }
  void set_top_slope(Cost slope) {
    const ticks at = top().at;
    pop();
    push({at, slope});
  }

 private:
  boost::heap::priority_queue<breakpoint<Cost>> heap_;
};

/// Breakpoints in rising order, for neighbourhoods: they can be read without being removed, and
/// changes can be undone. A change costs O(n), but nearly all happen close to the top.
template <class Cost>
class breakpoint_list {
 public:
  // A job adds at most two breakpoints, each removed once, and cuts into at most two.
  explicit breakpoint_list(std::size_t jobs) : points_((2 * jobs) + 2), log_((6 * jobs) + 6) {}

  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] const breakpoint<Cost>& top() const { return points_[size_ - 1]; }
  [[nodiscard]] std::span<const breakpoint<Cost>> rising() const { return {points_.data(), size_}; }
  void clear() { size_ = logged_ = 0; }
  void pop() {
    log_[logged_++] = {top(), size_ - 1, size_};
    --size_;
  }
  void set_top_slope(Cost slope) {
    log_[logged_++] = {top(), size_ - 1, size_};
    points_[size_ - 1].slope = slope;
  }
  void push(const breakpoint<Cost>& point) {
    breakpoint<Cost>* points = points_.data();
    std::size_t index = size_;
    if (index > 0 && points[index - 1].at == point.at) {
      set_top_slope(top().slope + point.slope);
      return;
    }
    for (; index > 0 && points[index - 1].at > point.at; --index) points[index] = points[index - 1];
    points[index] = point;
    log_[logged_++] = {point, index, size_++};
  }

  [[nodiscard]] std::size_t version() const { return logged_; }
  /// Undoes every change since `version()` gave `wanted`.
  void revert(std::size_t wanted) {
    breakpoint<Cost>* points = points_.data();
    std::size_t size = size_;
    for (std::size_t left = logged_; left > wanted; --left) {
      const change& last = log_[left - 1];
      if (last.size_before < size) {
        for (std::size_t i = last.index; i < last.size_before; ++i) points[i] = points[i + 1];
      } else {
        points[last.index] = last.point;
      }
      size = last.size_before;
    }
    size_ = size;
    logged_ = wanted;
  }

 private:
  struct change {
    breakpoint<Cost> point;
    std::size_t index = 0;
    std::size_t size_before = 0;
  };

  std::vector<breakpoint<Cost>> points_;
  std::vector<change> log_;
  std::size_t size_ = 0;
  std::size_t logged_ = 0;
};

}  // namespace flowshop::detail
