// The camera's axes in the world. Several materials may include this at once.
#ifndef CAMERA_AXES
#define CAMERA_AXES
uniform vec3 u_camera_right;
uniform vec3 u_camera_up;
#endif
