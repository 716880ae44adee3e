//! Who is joined to whom.

use super::edge::EdgeId;

/// One end of an edge, seen from the other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    vertex: u32,
    edge: u32,
}

impl Link {
    pub fn vertex(self) -> usize {
        self.vertex as usize
    }

    pub fn edge(self) -> EdgeId {
        EdgeId(self.edge as usize)
    }
}

/// Each vertex's links, sorted by neighbour.
#[derive(Clone, Debug)]
pub struct Graph {
    starts: Vec<usize>,
    links: Vec<Link>,
}

impl Graph {
    pub fn new(vertex_count: usize, pairs: impl Iterator<Item = [usize; 2]> + Clone) -> Self {
        let mut starts = vec![0; vertex_count + 1];
        pairs.clone().flatten().for_each(|end| starts[end + 1] += 1);
        (0..vertex_count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let mut next = starts.clone();
        let mut links = vec![Link::default(); starts[vertex_count]];
        for (edge, [a, b]) in pairs.enumerate() {
            for (from, to) in [(a, b), (b, a)] {
                links[next[from]] = Link { vertex: to as u32, edge: edge as u32 };
                next[from] += 1;
            }
        }
        starts.windows(2).for_each(|range| links[range[0]..range[1]].sort_unstable());
        Self { starts, links }
    }

    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn links(&self, vertex: usize) -> &[Link] {
        &self.links[self.starts[vertex]..self.starts[vertex + 1]]
    }

    pub fn neighbours(&self, vertex: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        self.links(vertex).iter().map(|link| link.vertex())
    }

    pub fn edge_between(&self, a: usize, b: usize) -> Option<EdgeId> {
        let links = self.links(a);
        links.binary_search_by_key(&b, |link| link.vertex()).ok().map(|found| links[found].edge())
    }

    /// Every three mutually joined vertices, once.
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> + '_ {
        (0..self.vertex_count()).flat_map(move |a| {
            self.neighbours(a).filter(move |&b| b > a).flat_map(move |b| {
                self.neighbours(b).filter(move |&c| c > b && self.edge_between(a, c).is_some()).map(move |c| [a, b, c])
            })
        })
    }

    /// The connected parts among the vertices that `keep` admits.
    pub fn components(&self, keep: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.vertex_count()];
        let mut parts = Vec::new();
        for start in (0..self.vertex_count()).filter(|&vertex| keep(vertex)) {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            let mut part = vec![start];
            let mut next = 0;
            while let Some(&vertex) = part.get(next) {
                part.extend(self.neighbours(vertex).filter(|&v| keep(v) && !std::mem::replace(&mut seen[v], true)));
                next += 1;
            }
            parts.push(part);
        }
        parts
    }
}

/// Disjoint sets, with their paths halved as they are followed.
pub struct Groups(Vec<usize>);

impl Groups {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The member that stands for its whole group.
    pub fn of(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// False if they were in one group already.
    pub fn unite(&mut self, one: usize, other: usize) -> bool {
        let [one, other] = [self.of(one), self.of(other)];
        self.0[one] = other;
        one != other
    }
}
