//! Pairs of faces that share an edge.

/// The shared edge's two ends, then the tip of each face.
pub type Hinge = [usize; 4];

/// Two faces, each as its corners.
pub type FacePair = [[usize; 3]; 2];

/// The three sides of a face, each as its two ends.
pub fn sides([a, b, c]: [usize; 3]) -> [[usize; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// An edge's ends with the lower first, to look it up by.
pub fn sorted([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

/// The same for the edge that a hinge turns about.
pub fn axis(hinge: &Hinge) -> [usize; 2] {
    sorted([hinge[0], hinge[1]])
}

/// Every hinge. Where more than two faces share an edge, each is hinged to the next.
pub fn hinges(faces: &[[usize; 3]]) -> Vec<Hinge> {
    let mut wings: Vec<([u32; 2], u32, bool)> = (faces.iter())
        .flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]])
        .map(|[a, b, tip]| ([a.min(b) as u32, a.max(b) as u32], tip as u32, a < b))
        .collect();
    wings.sort_unstable();
    let pairs = wings.windows(2).filter(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1);
    pairs
        .map(|pair| {
            // The edge runs as it does in the first face, so that a fold's sign follows the faces' normals.
            let ([low, high], tip, rising) = pair[0];
            let [a, b] = if rising { [low, high] } else { [high, low] };
            [a, b, tip, pair[1].1].map(|vertex| vertex as usize)
        })
        .collect()
}
