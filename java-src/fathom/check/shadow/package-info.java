/** Internal. Holds what a shadow map makes of each pixel against a ray to the light. */
package fathom.check.shadow;
