// Draws a `picture::Drawing`, to the same rules as `picture/projection.rs` and `picture/raster.rs`, which give the
// reasons for the constants. Each primitive is one instance.
// Colours stay in sRGB throughout, so that they match their legend.

struct Lens {
    // Rows of the camera's axes; w is the offset of the focus.
    right: vec4f,
    up: vec4f,
    towards: vec4f,
    back: vec4f,
    size: vec2f,
    zoom: f32,
    distance: f32,
    perspective: f32,
    scale: f32,
    shown: u32,
    padding: u32,
}

@group(0) @binding(0) var<uniform> lens: Lens;
// The nearest solid face at each pixel: its nearness, and its slope across and down.
@group(1) @binding(0) var surfaces: texture_2d<f32>;

struct Primitive {
    @builtin(vertex_index) corner: u32,
    @location(0) a: vec3f,
    @location(1) b: vec3f,
    @location(2) c: vec3f,
    @location(3) first: vec4f,
    @location(4) second: vec4f,
    @location(5) third: vec4f,
    @location(6) size: f32,
    @location(7) spacing: f32,
    @location(8) step: u32,
    @location(9) style: u32,
    @location(10) normal_a: vec4f,
    @location(11) normal_b: vec4f,
    @location(12) normal_c: vec4f,
}

struct Fragment {
    @builtin(position) clip: vec4f,
    @location(0) colour: vec4f,
    @location(1) @interpolate(flat) outline: vec4f,
    // Pixels from the middle of a marker.
    @location(2) offset: vec2f,
    @location(3) @interpolate(flat) radius: f32,
    @location(4) @interpolate(flat) mark: u32,
}

struct FaceFragment {
    @builtin(position) clip: vec4f,
    @location(0) colour: vec4f,
    @location(1) towards: f32,
}

struct SolidOutput {
    @location(0) colour: vec4f,
    @location(1) surface: vec4f,
}

struct CapsuleFragment {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) colour: vec3f,
    // Each end's pixel, nearness and radius.
    @location(1) @interpolate(flat) start: vec4f,
    @location(2) @interpolate(flat) end: vec4f,
    @location(3) pixel: vec2f,
}

struct CapsuleSample {
    // With the part of the pixel that is covered as its alpha.
    colour: vec4f,
    nearness: f32,
}

struct CoreOutput {
    @location(0) colour: vec4f,
    @location(1) surface: vec4f,
    @builtin(frag_depth) depth: f32,
}

struct RimOutput {
    @location(0) colour: vec4f,
    @builtin(frag_depth) depth: f32,
}

struct LineFragment {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) seen: vec4f,
    @location(1) @interpolate(flat) hidden: vec4f,
    // Pixels along the line and across it, and its nearness.
    @location(2) place: vec3f,
    // The direction across it, with y down.
    @location(3) @interpolate(flat) across: vec2f,
    @location(4) @interpolate(flat) width: f32,
}

const ON_TOP = 256u;
const LINE_LIFT = 0.2;
const DASH = vec2f(5.0, 9.0);
const HIDDEN_WIDTH = 0.75;
const STEEPEST = 8.0;
const THINNEST = 0.12;
const NEAREST = 1e20;
const OFF_SCREEN = vec4f(2.0, 2.0, 2.0, 1.0);

fn view(point: vec3f) -> vec3f {
    let p = vec4f(point, 1.0);
    return vec3f(dot(lens.right, p), dot(lens.up, p), dot(lens.towards, p));
}

fn shrink(towards: f32) -> f32 {
    return 1.0 - lens.perspective * towards / lens.distance;
}

// Reversed depth, times w.
fn depth(towards: f32) -> f32 {
    return select(0.5 + towards / (2.0 * lens.distance + 8.0), 1e-3, lens.perspective > 0.0);
}

fn clip(at: vec3f) -> vec4f {
    return vec4f(2.0 * at.xy * lens.zoom / lens.size, depth(at.z), shrink(at.z));
}

// Pixels from the centre, and a nearness in pixels that is linear on the screen.
fn project(at: vec3f) -> vec3f {
    return at * lens.zoom / shrink(at.z);
}

fn depth_of_nearness(pixels: f32) -> f32 {
    let nearness = pixels / lens.zoom;
    let towards = nearness / (1.0 + lens.perspective * nearness / lens.distance);
    return depth(towards) / max(shrink(towards), 1e-3);
}

// Pixels from the centre, with the depth the point would have if its nearness were `lift` more.
fn lifted(at: vec3f, lift: f32, style: u32) -> vec3f {
    let z = select(depth_of_nearness(project(at).z + lift * lens.scale), 1.0, (style & ON_TOP) != 0u);
    return vec3f(project(at).xy, z);
}

fn room(primitive: Primitive, at: vec3f) -> f32 {
    return select(1e9, primitive.spacing * lens.zoom / shrink(at.z) / lens.scale, primitive.spacing > 0.0);
}

fn quad(corner: u32) -> vec2f {
    return vec2f(f32(corner & 1u), f32(corner >> 1u)) * 2.0 - 1.0;
}

@vertex
fn face(primitive: Primitive) -> FaceFragment {
    var corners = array(view(primitive.a), view(primitive.b), view(primitive.c));
    var colours = array(primitive.first, primitive.second, primitive.third);
    var normal = normalize(cross(normalize(corners[1] - corners[0]), normalize(corners[2] - corners[0])));
    let front = dot(normal, vec3f(0.0, 0.0, lens.distance) - lens.perspective * corners[0]) > 0.0;
    if primitive.step > lens.shown || (primitive.style == 2u && !front) {
        return FaceFragment(OFF_SCREEN, vec4f(), 0.0);
    }
    var normals = array(primitive.normal_a, primitive.normal_b, primitive.normal_c);
    let own = normals[primitive.corner];
    if any(own != vec4f()) {
        normal = normalize(vec3f(dot(lens.right, own), dot(lens.up, own), dot(lens.towards, own)));
    }
    normal *= select(-1.0, 1.0, front);
    let light = 0.66 + 0.27 * max(dot(normal, vec3f(-0.40, 0.62, 0.675)), -0.3) + 0.13 * abs(normal.z);
    let gloss = 0.10 * pow(max(dot(normal, vec3f(-0.22, 0.34, 0.915)), 1e-4), 24.0);
    var colour = colours[primitive.corner];
    switch primitive.style {
        case 0u: {
            let deepened = pow(select(lens.back.rgb, colour.rgb, front), vec3f(3.0 - 2.0 * light));
            colour = vec4f(deepened * (0.42 + 0.58 * light) + gloss, colour.a);
        }
        case 1u: { colour = vec4f(colour.rgb * (0.4 + 0.6 * light), colour.a); }
        case 3u: { colour.a *= 0.06 + 0.94 * pow(max(1.0 - abs(normal.z), 1e-4), 3.0); }
        default: {}
    }
    return FaceFragment(clip(corners[primitive.corner]), colour, corners[primitive.corner].z);
}

@fragment
fn paint_solid(fragment: FaceFragment) -> SolidOutput {
    let nearness = project(vec3f(0.0, 0.0, fragment.towards)).z;
    let slope = vec2f(dpdx(nearness), dpdy(nearness));
    return SolidOutput(fragment.colour, vec4f(nearness, slope * STEEPEST / max(length(slope), STEEPEST), 0.0));
}

@fragment
fn paint_glass(fragment: FaceFragment) -> @location(0) vec4f {
    return fragment.colour;
}

fn capsule_end(primitive: Primitive, at: vec3f) -> vec4f {
    let widest = primitive.size * lens.scale;
    return vec4f(project(at), clamp(primitive.spacing * lens.zoom / shrink(at.z), THINNEST * widest, widest));
}

@vertex
fn capsule(primitive: Primitive) -> CapsuleFragment {
    let a = view(primitive.a);
    let b = view(primitive.b);
    if primitive.step > lens.shown || min(shrink(a.z), shrink(b.z)) < 1e-3 {
        return CapsuleFragment(OFF_SCREEN, vec3f(), vec4f(), vec4f(), vec2f());
    }
    let start = capsule_end(primitive, a);
    let end = capsule_end(primitive, b);
    let along = normalize(end.xy - start.xy + vec2f(1e-6, 0.0));
    let side = quad(primitive.corner);
    let reach = max(start.w, end.w) + 0.5;
    let pixel = select(start.xy, end.xy, side.x > 0.0) + (along * side.x + vec2f(-along.y, along.x) * side.y) * reach;
    return CapsuleFragment(vec4f(2.0 * pixel / lens.size, 1.0, 1.0), primitive.first.rgb, start, end, pixel);
}

fn sample_capsule(fragment: CapsuleFragment) -> CapsuleSample {
    let span = fragment.end.xy - fragment.start.xy;
    let part = saturate(dot(fragment.pixel - fragment.start.xy, span) / max(dot(span, span), 1e-9));
    let centre = mix(fragment.start, fragment.end, part);
    let offset = (fragment.pixel - centre.xy) / centre.w;
    let normal = vec3f(offset, sqrt(max(1.0 - dot(offset, offset), 0.0)));
    let light = 0.42 + 0.68 * max(dot(normal, vec3f(-0.40, 0.62, 0.675)), 0.0);
    let gloss = 0.30 * pow(clamp(dot(normal, vec3f(-0.22, 0.34, 0.915)), 1e-4, 1.0), 18.0);
    let cover = saturate(centre.w * (1.0 - length(offset)) + 0.5);
    return CapsuleSample(vec4f(fragment.colour * light + gloss, cover), centre.z + centre.w * normal.z);
}

@fragment
fn paint_core(fragment: CapsuleFragment) -> CoreOutput {
    let found = sample_capsule(fragment);
    if found.colour.a < 1.0 {
        discard;
    }
    return CoreOutput(found.colour, vec4f(found.nearness, 0.0, 0.0, 0.0), depth_of_nearness(found.nearness));
}

@fragment
fn paint_rim(fragment: CapsuleFragment) -> RimOutput {
    let found = sample_capsule(fragment);
    return RimOutput(vec4f(found.colour.rgb, fract(found.colour.a)), depth_of_nearness(found.nearness));
}

@vertex
fn line(primitive: Primitive) -> LineFragment {
    let a = view(primitive.a);
    let b = view(primitive.b);
    let waiting = primitive.step > lens.shown;
    let space = room(primitive, a);
    var seen = select(primitive.first, primitive.second, waiting);
    var hidden = primitive.third;
    seen.a *= smoothstep(1.0, 9.0, space);
    hidden.a *= select(smoothstep(8.0, 30.0, space), 0.0, waiting);
    if seen.a < 0.01 || min(shrink(a.z), shrink(b.z)) < 1e-3 {
        return LineFragment(OFF_SCREEN, vec4f(), vec4f(), vec3f(), vec2f(), 0.0);
    }
    let start = project(a);
    let end = project(b);
    let along = normalize(end.xy - start.xy + vec2f(1e-6, 0.0));
    let width = primitive.size * lens.scale;
    let side = quad(primitive.corner);
    let tip = select(start, end, side.x > 0.0);
    let aside = side.y * (width / 2.0 + 0.5);
    let pixel = tip.xy + vec2f(-along.y, along.x) * aside;
    let nearness = select(tip.z + LINE_LIFT * lens.scale, NEAREST, (primitive.style & ON_TOP) != 0u);
    let place = vec3f(distance(tip.xy, start.xy), aside, nearness);
    return LineFragment(vec4f(2.0 * pixel / lens.size, 1.0, 1.0), seen, hidden, place, -along.yx, width);
}

@fragment
fn paint_line(fragment: LineFragment) -> @location(0) vec4f {
    let surface = textureLoad(surfaces, vec2i(fragment.clip.xy), 0);
    let to_middle = -fragment.across * fragment.place.y;
    var colour = fragment.seen;
    var width = fragment.width;
    if fragment.place.z < surface.x + dot(surface.yz, to_middle) {
        let in_gap = (fragment.place.x / lens.scale) % DASH.y > DASH.x;
        colour = select(fragment.hidden, vec4f(), in_gap);
        width *= HIDDEN_WIDTH;
    }
    return vec4f(colour.rgb, colour.a * saturate(width / 2.0 + 0.5 - abs(fragment.place.y)));
}

@vertex
fn marker(primitive: Primitive) -> Fragment {
    let at = view(primitive.a);
    let space = room(primitive, at);
    if space <= 6.0 || shrink(at.z) < 1e-3 {
        return Fragment(OFF_SCREEN, vec4f(), vec4f(), vec2f(), 0.0, 0u);
    }
    let waiting = primitive.step > lens.shown;
    let radius = min(primitive.size, 0.16 * space);
    let centre = lifted(at, 2.0 * radius + 4.0, primitive.style);
    let offset = quad(primitive.corner) * (1.3 * radius + 2.0);
    let presence = vec4f(1.0, 1.0, 1.0, smoothstep(6.0, 12.0, space));
    let position = vec4f(2.0 * (centre.xy + offset * lens.scale) / lens.size, centre.z, 1.0);
    let fill = select(primitive.first, primitive.second, waiting);
    return Fragment(position, fill * presence, primitive.third * presence, offset, radius, select(primitive.style & 255u, 2u, waiting));
}

@fragment
fn paint_marker(fragment: Fragment) -> @location(0) vec4f {
    let at = abs(fragment.offset);
    let radius = fragment.radius;
    var outside = length(at) - radius;
    switch fragment.mark {
        case 1u: { outside = max(at.x, at.y) - 0.88 * radius; }
        case 2u: { outside = abs(length(at) - 0.82 * radius) - max(0.18 * radius, 0.5); }
        case 3u: { outside = max(0.707 * abs(at.x - at.y) - 0.24 * radius, 0.707 * (at.x + at.y) - 1.15 * radius); }
        case 4u: { outside = 0.707 * (at.x + at.y) - 0.85 * radius; }
        default: {}
    }
    let inner = saturate(0.5 - outside * lens.scale);
    let outer = saturate(0.5 - (outside - min(0.25 * radius, 1.2)) * lens.scale);
    let alpha = inner * fragment.colour.a + (outer - inner) * fragment.outline.a;
    return vec4f(mix(fragment.outline.rgb, fragment.colour.rgb, inner * fragment.colour.a / max(alpha, 1e-6)), alpha);
}
