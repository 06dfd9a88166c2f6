# meshlab itself, for experiments in virtual time. The program is static, so it needs no base:
#
#   make && docker build -t meshlab .
#   docker run --rm --network none -v "$PWD:/work" meshlab run experiments/chain.yaml
#
# For labs, give --build-arg BASE= an image with a shell and your tools, such as the
# meshlab-node of "meshlab image build", and run it with --privileged.
ARG BASE=scratch
FROM ${BASE}
COPY meshlab /usr/local/bin/meshlab
WORKDIR /work
ENTRYPOINT ["/usr/local/bin/meshlab"]
CMD ["--help"]
