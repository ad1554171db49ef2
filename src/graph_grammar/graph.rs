use super::SymbolId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub symbol: SymbolId,
    /// The node that it is nested in, which comes before it.
    pub within: Option<usize>,
}

/// What is joined to what. It has no sizes and no places.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// Each from the node that its rule names first.
    pub edges: Vec<[usize; 2]>,
}

impl Graph {
    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        self.edges.iter().filter(move |edge| edge.contains(&node)).map(move |edge| edge[0] + edge[1] - node)
    }

    /// The graph as a tree: for each node, the one before it on a shortest way from `root`. The root and nodes that
    /// cannot be reached have none. An edge that is not part of the tree closes a cycle.
    pub fn tree(&self, root: usize) -> Vec<Option<usize>> {
        let (mut parents, mut order, mut next) = (vec![None; self.nodes.len()], vec![root], 0);
        while let Some(&node) = order.get(next) {
            for other in self.neighbours(node) {
                if other != root && parents[other].is_none() {
                    parents[other] = Some(node);
                    order.push(other);
                }
            }
            next += 1;
        }
        parents
    }
}
