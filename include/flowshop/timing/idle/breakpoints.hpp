#pragma once

#include <boost/heap/priority_queue.hpp>
#include <cstddef>
#include <span>

#include <flowshop/model/types.hpp>
#include <flowshop/support/plain_vector.hpp>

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

struct list_version {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t changes = 0;
};

/// Breakpoints in rising order, for neighbourhoods: they can be read without being removed, and
/// changes can be undone. A change costs O(n), but nearly all happen close to the top or, when due
/// dates lie close together, at the bottom.
template <class Cost>
class breakpoint_list {
 public:
  // Each of `jobs` adds at most one breakpoint, which is removed at most once, and cuts into at
  // most one.
  explicit breakpoint_list(std::size_t jobs) : points_(2 * jobs), log_(3 * jobs) { clear(); }

  [[nodiscard]] bool empty() const { return now_.end == now_.begin; }
  [[nodiscard]] const breakpoint<Cost>& top() const { return points_[now_.end - 1]; }
  [[nodiscard]] std::span<const breakpoint<Cost>> rising() const {
    return {points_.data() + now_.begin, now_.end - now_.begin};
  }
  void clear() { now_ = {points_.size() / 2, points_.size() / 2, 0}; }
  void pop() {
    --now_.end;
    log_[now_.changes++] = {points_[now_.end], now_.end, 0};
  }
  void set_top_slope(Cost slope) {
    log_[now_.changes++] = {top(), now_.end - 1, 0};
    points_[now_.end - 1].slope = slope;
  }
  void push(const breakpoint<Cost>& point) {
    breakpoint<Cost>* points = points_.data();
    std::size_t index = now_.end;
    if (empty() || top().at < point.at) {
      points[now_.end++] = point;
    } else if (top().at == point.at) {
      set_top_slope(top().slope + point.slope);
    } else if (point.at <= points[now_.begin].at) {
      points[--now_.begin] = point;
    } else {
      for (; points[index - 1].at > point.at; --index) points[index] = points[index - 1];
      points[index] = point;
      log_[now_.changes++] = {point, index, now_.end++ - index};
    }
  }

  [[nodiscard]] list_version version() const { return now_; }
  /// Undoes every change since `version()` gave `wanted`.
  void revert(const list_version& wanted) {
    breakpoint<Cost>* points = points_.data();
    for (std::size_t left = now_.changes; left > wanted.changes; --left) {
      const change& last = log_[left - 1];
      if (last.shifted == 0) points[last.index] = last.point;
      for (std::size_t i = last.index; i < last.index + last.shifted; ++i)
        points[i] = points[i + 1];
    }
    now_ = wanted;
  }

 private:
  // Either `point` stood at `index`, or an insertion there has `shifted` so many up.
  struct change {
    breakpoint<Cost> point;
    std::size_t index = 0;
    std::size_t shifted = 0;
  };

  plain_vector<breakpoint<Cost>> points_;
  plain_vector<change> log_;
  list_version now_;
};

}  // namespace flowshop::detail
