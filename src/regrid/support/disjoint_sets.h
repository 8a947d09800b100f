#pragma once

#include <numeric>
#include <vector>

namespace regrid {

/// Union-find over 0 .. count - 1.
class DisjointSets {
 public:
  explicit DisjointSets(int count) : parent_(count) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  int find(int item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }

  /// Joins two sets under the root of `keep`. False if they were one already.
  bool join(int keep, int other) {
    keep = find(keep);
    other = find(other);
    parent_[other] = keep;
    return keep != other;
  }

  /// The set of each item, numbered from 0 in order of first appearance.
  std::vector<int> labels() {
    std::vector<int> label(parent_.size(), -1);
    int count = 0;
    for (int item = 0; item < static_cast<int>(label.size()); ++item) {
      const int root = find(item);
      if (label[root] < 0) label[root] = count++;
      label[item] = label[root];
    }
    return label;
  }

 private:
  std::vector<int> parent_;
};

}  // namespace regrid
