// Where the particle is in the world.
#ifdef STATELESS
uniform vec3 u_gravity;
attribute vec3 a_spawn_position;
attribute vec3 a_spawn_velocity;
attribute float a_age;
attribute float a_drag;

// The closed form of gravity and linear drag. Near no drag it cancels badly, so its series stands in.
vec3 particle_position()
{
    float x = a_drag * a_age;
    float fallen = x < 0.25 ? 0.5 - x * (1.0 / 6.0 - x * (1.0 / 24.0 - x / 125.0)) : (x - 1.0 + exp(-x)) / (x * x);
    float coasted = 1.0 - x * fallen;
    return a_spawn_position + a_age * (a_spawn_velocity * coasted + u_gravity * a_age * fallen);
}
#else
attribute vec3 a_position;

vec3 particle_position()
{
    return a_position;
}
#endif
