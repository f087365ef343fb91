package fathom.scan.exposure;

import org.joml.Vector3dc;

/**
 * What a scene says of where people stand.
 *
 * @param up of unit length
 * @param eye that of the scene's own camera, or null if it states none
 * @param statesSides whether the scene says what is culled, as a material may
 */
public record Surroundings(Vector3dc up, Vector3dc eye, boolean statesSides) {}
