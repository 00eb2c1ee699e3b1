package io.iuload.load;

/**
 * Why the load cannot begin: the first route that is not up, and what the role knows of the cause. The links know more
 * if they do not reach the peer.
 *
 * @param peer the node and domain, in words
 */
public record StartFailure(int localPointCode, int remotePointCode, String peer, String cause) {}
