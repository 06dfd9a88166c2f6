# The image of a node. "meshlab image build" fills rootfs/ with meshlab itself and
# with the machine's own shell, tools and routing daemons, so no registry is needed.
FROM scratch
COPY rootfs/ /
ENV PATH=/usr/local/bin:/usr/bin:/bin
CMD ["sh"]
