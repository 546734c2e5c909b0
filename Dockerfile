# This file has not been built by the project. Its go build line is that of make release.
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY cmd cmd
COPY internal internal
ARG VERSION=dev
RUN CGO_ENABLED=0 go build -tags nodynamic -trimpath -ldflags "-s -w -X main.release=$VERSION" -o /muster ./cmd/muster \
    && mkdir -p /root-fs/data /root-fs/tmp

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build --chown=65532:65532 /root-fs /
COPY --from=build /muster /muster
USER 65532:65532
ENV MUSTER_DATA=/data MUSTER_ADDR=0.0.0.0:8080
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["/muster"]
CMD ["serve"]
