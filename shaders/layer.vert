// A picture's four corners, as a strip: top left, top right, bottom left, bottom right.
uniform vec2 corners[4];
out vec2 place;

void main() {
  place = vec2(gl_VertexID & 1, gl_VertexID >> 1);
  gl_Position = vec4(corners[gl_VertexID], 0.0F, 1.0F);
}
