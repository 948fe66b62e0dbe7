// One triangle that covers the viewport.
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0F : -1.0F, gl_VertexID == 2 ? 3.0F : -1.0F, 0.0F, 1.0F); }
